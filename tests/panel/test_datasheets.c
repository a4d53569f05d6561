/* The five built-in profiles against the figures of their datasheets. */
#include "tests/support/sample.h"

#define HAN01 "B140HAN01.1"
#define HAN03 "B116HAN03.3"
#define EW01 "B140EW01-V3"
#define RW01 "B173RW01-V0"
#define XTT01 "B140XTT01.0"

static const struct {
	const char *panel, *name, *modeline;
	double hz;
} timings[] = {
	{ HAN01, "typ", "141.000 1920 1936 1952 2104 1080 1083 1097 1116", 60.049471 },
	{ HAN01, "edid", "141.000 1920 1936 1952 2104 1080 1083 1097 1116", 60.049471 },
	{ HAN03, "typ", "138.500 1920 1968 2068 2080 1080 1083 1084 1111", 59.933878 },
	{ HAN03, "edid", "140.000 1920 1968 2068 2100 1080 1083 1084 1110", 60.060060 },
	{ HAN03, "EDID2", "116.670 1920 1968 2068 2100 1080 1083 1084 1110", 50.051480 },
	{ EW01, "typ", "71.100 1280 1296 1408 1440 768 769 772 823", 59.993925 },
	{ EW01, "edid", "71.100 1280 1296 1408 1440 768 769 772 823", 59.993925 },
	{ RW01, "typ", "105.600 1600 1664 1706 1930 900 903 906 912", 59.994546 },
	{ RW01, "edid", "105.600 1600 1664 1706 1930 900 903 906 912", 59.994546 },
	{ XTT01, "typ", "72.000 1366 1404 1426 1456 768 771 777 824", 60.012803 },
	{ XTT01, "edid", "69.300 1366 1404 1426 1436 768 771 777 803", 60.098447 },
};

START_TEST(a_timing_is_the_datasheets)
{
	g_autofree char *numbers = g_strconcat(timings[_i].modeline, " -hsync -vsync", NULL);
	const struct profile *profile = sample_profile(timings[_i].panel);
	struct error error = { 0 };
	struct timing timing;

	assert_ok(profile_find_timing(profile, timings[_i].name, &timing, &error));
	assert_timing(&timing, numbers);
	ck_assert_double_eq_tol(timing_refresh_hz(&timing), timings[_i].hz, 1e-6);
	assert_ok(profile_allows(profile, &timing, NULL, 0, &error));
}
END_TEST

static const struct {
	const char *name, *link;
	uint32_t width_um, height_um, off_ms;
	size_t distinct_timings;
	const char *clock, *htotal, *vtotal, *typical_power, *maximum_power;
} panels[] = {
	{ HAN01, "eDP, 2 lanes", 309140, 173890, 500, 1, "- / 141 / -", "2000 / 2104 / 2320",
	  "1090 / 1116 / 3080", "mosaic", "black" },
	{ HAN03, "eDP, 2 lanes", 256320, 144180, 500, 3, "- / 138.5 / -", "2000 / 2080 / 2320",
	  "1090 / 1111 / 1200", "", "white" },
	{ EW01, "LVDS, 1 channel", 305280, 183170, 0, 1, "- / 71.1 / -", "- / 1440 / -",
	  "- / 823 / -", "grayscale", "stripes" },
	{ RW01, "LVDS, 2 channels", 382080, 214920, 400, 1, "- / 105.6 / -", "- / 1930 / -",
	  "- / 912 / -", "mosaic", "black" },
	{ XTT01, "LVDS, 1 channel", 309400, 173950, 500, 2, "66.9 / 72 / 80", "1416 / 1456 / -",
	  "788 / 824 / -", "", "white" },
};

static void assert_range(struct range range, const char *text)
{
	const struct short_text written = range_format(range);

	ck_assert_str_eq(written.text, text);
}

START_TEST(a_panel_has_its_size_link_and_ranges)
{
	const struct profile *profile = sample_profile(panels[_i].name);
	const struct short_text link = link_describe(&profile->link);
	struct timing distinct[PROFILE_MAX_TIMINGS];

	ck_assert_str_eq(link.text, panels[_i].link);
	ck_assert_uint_eq(profile->width_um, panels[_i].width_um);
	ck_assert_uint_eq(profile->height_um, panels[_i].height_um);
	ck_assert_uint_eq(profile->power_off_ms, panels[_i].off_ms);
	ck_assert_uint_eq(profile->geometry.bits, 6);
	ck_assert_uint_eq(profile_timings(profile, distinct), panels[_i].distinct_timings);
	assert_range(profile->table.clock_mhz, panels[_i].clock);
	assert_range(profile->table.htotal, panels[_i].htotal);
	assert_range(profile->table.vtotal, panels[_i].vtotal);
	ck_assert_str_eq(profile->typical_power_pattern, panels[_i].typical_power);
	ck_assert_str_eq(profile->maximum_power_pattern, panels[_i].maximum_power);
	ck_assert_uint_gt(profile->notes.count, 0);
}
END_TEST

#define N NAN

/* A column for each of panels[]. */
static const struct {
	const char *item;
	double min[5], max[5];
} limits[] = {
	{ "luminance", { 255, 340, 170, 187, 170 }, { N, N, N, N, N } },
	{ "uniformity5", { N, N, N, N, N }, { 1.25, 1.25, 1.2, 1.25, 1.25 } },
	{ "uniformity13", { N, N, N, N, N }, { 1.6, 1.5, 1.5, 1.5, 1.6 } },
	{ "contrast", { N, N, 250, 400, 400 }, { N, N, N, N, N } },
	{ "crosstalk", { N, N, N, N, N }, { 4, N, 1.4, 4, 4 } },
	{ "response", { N, N, N, N, N }, { 35, 35, N, 16, 16 } },
	{ "white_to_black", { N, N, N, N, N }, { N, N, 20, N, N } },
	{ "black_to_white", { N, N, N, N, N }, { N, N, 15, N, N } },
	{ "angle_right", { 85, N, 40, 40, 40 }, { N, N, N, N, N } },
	{ "angle_left", { 85, N, 40, 40, 40 }, { N, N, N, N, N } },
	{ "angle_up", { 85, N, 15, 10, 10 }, { N, N, N, N, N } },
	{ "angle_down", { 85, N, 30, 30, 30 }, { N, N, N, N, N } },
	{ "white_x", { .283, .283, .283, .283, .283 }, { .343, .343, .343, .343, .343 } },
	{ "white_y", { .299, .299, .299, .299, .299 }, { .359, .359, .359, .359, .359 } },
	{ "red_x", { .614, N, .560, N, .550 }, { .674, N, .620, N, .610 } },
	{ "red_y", { .305, N, .300, N, .305 }, { .365, N, .360, N, .365 } },
	{ "green_x", { .284, N, .290, N, .300 }, { .344, N, .350, N, .360 } },
	{ "green_y", { .598, N, .510, N, .535 }, { .658, N, .570, N, .595 } },
	{ "blue_x", { .126, N, .120, N, .125 }, { .186, N, .180, N, .185 } },
	{ "blue_y", { .029, N, .100, N, .110 }, { .089, N, .160, N, .170 } },
	{ "ntsc", { N, N, N, N, N }, { N, N, N, N, N } },
};

static bool agree(double a, double b)
{
	return a == b || (isnan(a) && isnan(b));
}

START_TEST(an_optical_limit_is_the_datasheets)
{
	const enum item item = item_find(limits[_i].item);

	ck_assert_int_lt(item, ITEM_COUNT);
	for (size_t i = 0; i < G_N_ELEMENTS(panels); i++) {
		const struct range range = sample_profile(panels[i].name)->optical[item];

		ck_assert_msg(agree(range.min, limits[_i].min[i]) &&
				      agree(range.max, limits[_i].max[i]),
			      "%s of %s is %g to %g", limits[_i].item, panels[i].name, range.min,
			      range.max);
	}
}
END_TEST

static const struct {
	const char *name, *panel, *modeline, *refusal;
} requests[] = {
	{ "least totals", HAN01, "141 1920 1936 1952 2000 1080 1081 1085 1090", NULL },
	{ "greatest totals", HAN01, "141 1920 1936 1952 2320 1080 1083 1097 3080", NULL },
	{ "a pixel short", HAN01, "141 1920 1936 1952 1999 1080 1083 1097 1116",
	  "horizontal total, 1999" },
	{ "a line long", HAN01, "141 1920 1936 1952 2104 1080 1083 1097 3081",
	  "vertical total, 3081" },
	{ "3080 lines at 60 Hz", HAN01, "388.8 1920 1936 1952 2104 1080 1083 1097 3080",
	  "clock in MHz" },
	{ "another size", HAN01, "72 1366 1404 1426 1456 768 771 777 824", "1366x768" },
	{ "between its own clocks", HAN03, "130 1920 1968 2068 2080 1080 1083 1084 1111", NULL },
	{ "within the receiver's range", EW01, "80 1280 1296 1408 1440 768 769 772 823",
	  "clock in MHz" },
	{ "one channel's clock", RW01, "52.8 1600 1664 1706 1930 900 903 906 912", "clock in MHz" },
	{ "just within the rule", XTT01, "80 1366 1404 1426 1618 768 771 777 824", NULL },
	{ "just past the rule", XTT01, "80 1366 1404 1426 1619 768 771 777 824", "rule" },
};

START_TEST(the_ranges_bound_a_timing)
{
	const struct timing timing = sample_timing(requests[_i].modeline);
	struct error error = { 0 };
	const bool allowed =
		profile_allows(sample_profile(requests[_i].panel), &timing, NULL, 0, &error);

	ck_assert_msg(allowed == !requests[_i].refusal, "%s: %s", requests[_i].name, error.text);
	if (!allowed)
		assert_contains(error.text, requests[_i].refusal);
}
END_TEST

START_TEST(the_connected_panels_timing_widens_a_lone_typical_value)
{
	const struct timing later = sample_timing("110.4 1600 1648 1680 2000 900 903 909 920");
	const struct timing between = sample_timing("108 1600 1648 1680 1960 900 903 909 916");
	struct error error = { 0 };

	ck_assert(!profile_allows(sample_profile(RW01), &between, NULL, 0, &error));
	assert_ok(profile_allows(sample_profile(RW01), &between, &later, 1, &error));
}
END_TEST

void suite_fill(TCase *tests)
{
	ADD_TABLE(tests, a_timing_is_the_datasheets, timings);
	ADD_TABLE(tests, a_panel_has_its_size_link_and_ranges, panels);
	ADD_TABLE(tests, an_optical_limit_is_the_datasheets, limits);
	ADD_TABLE(tests, the_ranges_bound_a_timing, requests);
	tcase_add_test(tests, the_connected_panels_timing_widens_a_lone_typical_value);
}

#include "tests/support/sample.h"

#define COUNTS "1920 1936 1952 2104 1080 1083 1097 1116"
#define NEGATIVE "141.000 " COUNTS " -hsync -vsync"
#define MIXED "141.000 " COUNTS " -hsync +vsync"

static const struct {
	const char *name, *pasted, *read;
} pastes[] = {
	{ "numbers alone", "141 " COUNTS, NEGATIVE },
	{ "decimal comma", "141,0 " COUNTS, NEGATIVE },
	{ "xorg.conf", "\tModeLine \"full hd\" 141.00 " COUNTS " -HSync +VSync # panel", MIXED },
	{ "cvt",
	  "# 1920x1080 60.05 Hz (CVT) hsync: 67.02 kHz; pclk: 141.00 MHz\nModeline "
	  "\"1920x1080_60.00\"  141.00  " COUNTS " -hsync +vsync\n",
	  MIXED },
	{ "CRLF", "Modeline \"a\" 141 " COUNTS " -hsync +vsync\r\n", MIXED },
	{ "quotes lost to the shell", "Modeline 1920x1080_60.00 141 " COUNTS, NEGATIVE },
	{ "xrandr", "$ xrandr --newmode \"1920x1080\" 141 " COUNTS " +vsync", MIXED },
	{ "X server's log",
	  "[    21.4] (II) modeset(0): Modeline \"1920x1080\"x60.0  141.00  " COUNTS
	  " -hsync -vsync (67.0 kHz eP)",
	  NEGATIVE },
	{ "web page", "Modeline “1920x1080”\u00a0141\u00a0" COUNTS " \u2212hsync +vsync", MIXED },
	{ "kmstest", "141000000,1920/16/16/152/-,1080/3/14/19/+", MIXED },
	{ "kmstest's command", "kmstest -c eDP-1 -r 141000000,1920/16/16/152,1080/3/14/19",
	  NEGATIVE },
};

START_TEST(a_pasted_timing_is_read)
{
	const struct timing timing = sample_timing(pastes[_i].pasted);

	assert_timing(&timing, pastes[_i].read);
}
END_TEST

static const struct {
	const char *name, *pasted, *message;
} refusals[] = {
	{ "nothing", "", "is not a timing" },
	{ "a number short", "141 1920 1936 1952 2104 1080 1083 1097", "is not a timing" },
	{ "a number more", "141 " COUNTS " 1200", "modeline flag" },
	{ "porches for edges", "141 1920 16 16 152 1080 3 14 19", "the four numbers rise" },
	{ "clock in kHz", "141000 " COUNTS, "clock in MHz" },
	{ "kmstest in kHz", "141000,1920/16/16/152,1080/3/14/19", "Check the clock's unit" },
	{ "mistyped flag", "141 " COUNTS " +hsnyc", "Did you mean +hsync?" },
	{ "interlaced", "74.25 1920 2008 2052 2200 1080 1084 1094 1125 Interlace", "interlaced" },
	{ "interlaced kmstest", "74250000,1920/88/44/148/+,1080/4/10/31/+,i", "interlaced" },
	{ "past 16 bits", "141 1920 1936 1952 70000 1080 1083 1097 1116", "0 to 65535" },
	{ "too many pixels", "9000 16000 16001 16002 16003 9000 9001 9002 9003", "8192 x 8192" },
};

START_TEST(a_bad_timing_is_refused)
{
	struct error error = { 0 };
	struct timing timing;

	ck_assert_msg(!modeline_parse(refusals[_i].pasted, &timing, &error), "%s",
		      refusals[_i].name);
	assert_contains(error.text, refusals[_i].message);
}
END_TEST

static const struct {
	const char *name;
	int32_t total, front_porch, sync, back_porch;
} totals[] = {
	{ "longer", 3080, 3, 14, 1983 },
	{ "one line of back porch", 1098, 3, 14, 1 },
	{ "none: 17/36 of each", 1097, 1, 6, 10 },
	{ "least of the datasheet: 10/36 of each", 1090, 1, 3, 6 },
	{ "least of all", 1083, 1, 1, 1 },
};

START_TEST(the_back_porch_takes_a_change_of_total)
{
	struct timing_axis axis = { 1080, 3, 14, 19, false };

	ck_assert(timing_axis_set_total(&axis, totals[_i].total));
	ck_assert_int_eq(axis.front_porch, totals[_i].front_porch);
	ck_assert_int_eq(axis.sync, totals[_i].sync);
	ck_assert_int_eq(axis.back_porch, totals[_i].back_porch);
	ck_assert(!timing_axis_set_total(&axis, 1082));
}
END_TEST

/* eDP carries 18 bits a pixel at 8b/10b: two lanes at 1.62 Gbit/s take 144 MHz, and at 2.7, 240. */
static const struct {
	const char *panel;
	uint32_t clock_khz;
	const char *load;
} loads[] = {
	{ "B140HAN01.1", 141000, "2.54 Gbit/s: 2 lanes at 1.62 Gbit/s" },
	{ "B140HAN01.1", 145000, "2.61 Gbit/s: 2 lanes at 2.7 Gbit/s" },
	{ "B140HAN01.1", 250000, "4.50 Gbit/s: 2 lanes at 5.4 Gbit/s, beyond the link" },
	{ "B173RW01-V0", 105600, "LVDS clock 52.800 MHz on 2 channels" },
	{ "B140EW01-V3", 86000, "LVDS clock 86.000 MHz on 1 channel, beyond the link" },
};

START_TEST(a_clock_loads_the_link)
{
	const struct timing timing = { .clock_khz = loads[_i].clock_khz };
	const struct link_load load = link_load(&sample_profile(loads[_i].panel)->link, &timing, 6);

	ck_assert_str_eq(load.text, loads[_i].load);
}
END_TEST

void suite_fill(TCase *tests)
{
	ADD_TABLE(tests, a_pasted_timing_is_read, pastes);
	ADD_TABLE(tests, a_bad_timing_is_refused, refusals);
	ADD_TABLE(tests, the_back_porch_takes_a_change_of_total, totals);
	ADD_TABLE(tests, a_clock_loads_the_link, loads);
}

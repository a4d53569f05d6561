#include <math.h>

#include "app/text/number.h"
#include "tests/support/suite.h"

#define REFUSED NAN

static const struct {
	const char *text;
	double number, whole, seconds;
} texts[] = {
	{ "12", 12, 12, 12 },
	{ "+1e3", 1000, 1000, 1000 },
	{ "2.0", 2, 2, 2 },
	{ ".5", 0.5, REFUSED, 0.5 },
	{ "0,313", 0.313, REFUSED, 0.313 },
	{ "1234,567", 1234.567, REFUSED, 1234.567 },
	{ "-3", -3, REFUSED, REFUSED },
	{ "1,234", REFUSED, REFUSED, REFUSED },
	{ "30.000", 30, REFUSED, 30 },
	{ "1,234.5", REFUSED, REFUSED, REFUSED },
	{ "1 234", REFUSED, REFUSED, REFUSED },
	{ "4294967296", 4294967296.0, REFUSED, REFUSED },
	{ "500ms", REFUSED, REFUSED, 0.5 },
	{ "1,5 h", REFUSED, REFUSED, 5400 },
	{ "30MIN", REFUSED, REFUSED, 1800 },
	{ "0x10", REFUSED, REFUSED, REFUSED },
	{ "nan", REFUSED, REFUSED, REFUSED },
	{ "1e999", REFUSED, REFUSED, REFUSED },
	{ "", REFUSED, REFUSED, REFUSED },
};

static bool gave(bool read, double value, double wanted)
{
	return read ? value == wanted : isnan(wanted);
}

START_TEST(a_number_is_read_or_refused)
{
	const char *text = texts[_i].text;
	struct error error = { 0 };
	double number = 0;
	uint32_t whole = 0;
	double seconds = 0;
	const bool is_number = number_parse(text, &number, &error);
	const bool is_whole = number_parse_whole(text, 0, UINT32_MAX, &whole, &error);
	const bool is_time = number_parse_seconds(text, &seconds, &error);

	ck_assert_msg(gave(is_number, number, texts[_i].number), "%s as a number", text);
	ck_assert_msg(gave(is_whole, whole, texts[_i].whole), "%s as a whole number", text);
	ck_assert_msg(gave(is_time, seconds, texts[_i].seconds), "%s as a time", text);
}
END_TEST

START_TEST(up_to_15_digits_round_as_strtod_does)
{
	g_autoptr(GRand) random = g_rand_new_with_seed(1);

	for (int round = 0; round < 100000; round++) {
		const double value = g_rand_double_range(random, -1, 1) *
				     pow(10, g_rand_int_range(random, -40, 40));
		char text[64];
		double read = 0;

		g_snprintf(text, sizeof(text), "%.*g", g_rand_int_range(random, 1, 16), value);
		if (number_scan(text, '.', &read) != strchr(text, '\0') ||
		    read != g_ascii_strtod(text, NULL))
			ck_abort_msg("%s was read as %.17g", text, read);
	}
}
END_TEST

static const struct {
	double seconds;
	const char *text;
} durations[] = { { -1, "0 s" }, { 44.2, "45 s" }, { 725, "12:05" }, { 12000, "3:20:00" } };

START_TEST(a_time_left_is_written)
{
	const struct short_text written = number_duration(durations[_i].seconds);

	ck_assert_str_eq(written.text, durations[_i].text);
}
END_TEST

void suite_fill(TCase *tests)
{
	ADD_TABLE(tests, a_number_is_read_or_refused, texts);
	tcase_add_test(tests, up_to_15_digits_round_as_strtod_does);
	ADD_TABLE(tests, a_time_left_is_written, durations);
}

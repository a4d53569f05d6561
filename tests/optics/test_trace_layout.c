#include "app/optics/trace.h"
#include "tests/support/suite.h"

#define SAMPLES 40

/* In `row`, T stands for a sample's time in s, M in ms, I for its index and V for its value, which
 * is its index plus a half. The rate is always 2 kHz. */
static const struct layout {
	const char *head, *row, *channel;
	bool commas;
} layouts[] = {
	{ "", "T,V\n", NULL, false },
	{ "", "  T   V\n", NULL, false },
	{ "Date,2026-03-01\nTime,12:05:00\nPoints,40\nTime,CH1\n", "T,V\n", NULL, false },
	{ "time_ms\tvolts\n", "M\tV\n", NULL, false },
	{ "Capture 3\n\nvolts,Time (ms)\n", "V,M\n", NULL, false },
	{ "X,CH1,CH2,Start,Increment,\r\nSequence,Volt,Volt,-1e-2,5.0e-04\r\n", "I,9,V,\r\n", "ch2",
	  false },
	{ "X,CH1,CH2,Start,Increment,\r\nSequence,Volt,Volt,-1e-2,5.0e-04\r\n", "9,V,\r\n", "CH2",
	  false },
	{ "X,CH1,Start,Increment,\r\nSequence,Volt,-1e-2,5.0e-04\r\n", "V,\r\n", NULL, false },
	{ "X,CH1,\r\nSecond,Volt,\r\n", "T,V,\r\n", NULL, false },
	{ "x-axis,1,2\nsecond,Volt,Volt\n-1E-3,9,\n", "T,9,V\n", "2", false },
	{ "Record Length,Analog:40\nSample Interval,CH1:0.0005\nVertical Units,CH1:V\nHorizontal "
	  "Units,us\nHorizontal Scale,0.001\nSource,CH1\nSecond,Volt\n",
	  "   T,   V\n", NULL, false },
	{ "", "Record Length,4.0e+01,,  T,  V,\n", NULL, false },
	{ "Model,MSO2024\nFirmware Version,1.56\n\nPoint Format,Y,\nHorizontal Units,S,\nSample "
	  "Interval,5e-4,\nLabel,,\nTIME,CH1,CH3\n",
	  "T,9,V\n", "3", false },
	{ "#Digilent WaveForms\n#Sample rate: 2000Hz\n\nTime (s),Channel 1 (V),Channel 2 (V)\n",
	  "T,9,V\n", "Channel 2", false },
	{ "Time [s],Channel 0,Channel 1\n", "T,V,9\n", "0", false },
	{ "Time,Channel A,Channel B\n(ms),(mV),(mV)\n\n", "M,9,V\n", "b", false },
	{ "Time;Channel A\r\n(ms);(mV)\r\n\r\n", "M;V\r\n", NULL, true },
	{ "\u65f6\u95f4 (ms),\u7535\u538b (V)\n", "M,V\n", NULL, false },
	{ "Tiempo;Canal A\r\n(ms);(V)\r\n\r\n", "M;V\r\n", NULL, true },
	{ "Interval (us),500\n", "T,V\n", NULL, false },
	{ "Zeit;Kanal A\r\n(ms);(V)\r\n\r\n", "M;V\r\n", NULL, true },
};

static struct trace *read_layout(const struct layout *layout, const char *tail, struct error *error)
{
	g_autoptr(GString) text = g_string_new(layout->head);

	for (int i = 0; i < SAMPLES; i++) {
		const size_t start = text->len;

		for (const char *c = layout->row; *c; c++)
			if (strchr("TMIV", *c))
				g_string_append_printf(text, *c == 'I' ? "%.0f" : "%.4f",
						       *c == 'T'   ? i * 5e-4
						       : *c == 'M' ? i * 0.5
						       : *c == 'I' ? i
								   : i + 0.5);
			else
				g_string_append_c(text, *c);
		if (layout->commas)
			g_strdelimit(text->str + start, ".", ',');
	}
	g_string_append(text, tail);

	g_autoptr(Table) table = table_create(lines_from_memory("scope.csv", text->str, text->len));

	return trace_read(table, layout->channel, false, error);
}

START_TEST(each_layout_gives_the_same_samples)
{
	struct error error = { 0 };
	g_autoptr(Trace) trace = read_layout(&layouts[_i], "", &error);

	assert_ok(trace);
	ck_assert_uint_eq(trace->count, SAMPLES);
	ck_assert_double_eq_tol(trace->rate_hz, 2000, 1e-6);
	for (size_t i = 0; i < SAMPLES; i++)
		ck_assert_double_eq(trace->values[i], (double)i + 0.5);
}

static const struct {
	struct layout layout;
	const char *tail, *message;
} refusals[] = {
	{ { "", "T,V\n", NULL, false }, "0.02,NaN\n", "scope.csv:41: \"NaN\" is not a number" },
	{ { "", "T,V\n", NULL, false }, "0.01,1\n", "scope.csv:41: the time goes backwards" },
	{ { "", "T,V\n", NULL, false }, "9,1\n", "scope.csv:41: the time jumps" },
	{ { "", "T,V\n", NULL, false }, "0.02,9.9e37\n", "out of the scope's range" },
	{ { "", "T,V\n", NULL, false }, "0.02,\n0.0205,1\n", "a missing one on line 41" },
	{ { "time,volts\n", "T,V\n", NULL, true }, "", "decimal comma" },
	{ { "Time (ms),volts\nNaN,1\n", "M,V\n", NULL, false },
	  "",
	  "scope.csv:2: \"NaN\" is not a number" },
	{ { "time\n", "T\n", NULL, false }, "", "one column alone" },
	{ { "Time (days),volts\n", "T,V\n", NULL, false }, "", "no unit of time" },
	{ { "TIME,CH1,CH2\n", "T,V,V\n", "CH4", false }, "", "It has: CH1, CH2." },
	{ { "time,volts\n", "", NULL, false }, "", "holds no samples" },
	{ { "time,volts\n", "", NULL, false }, "0,1\n1,2\n", "only 2 samples" },
};

START_TEST(a_bad_trace_is_refused)
{
	struct error error = { 0 };

	ck_assert_ptr_null(read_layout(&refusals[_i].layout, refusals[_i].tail, &error));
	assert_contains(error.text, refusals[_i].message);
}

START_TEST(uneven_times_are_made_even)
{
	g_autoptr(GString) text = g_string_new(NULL);
	struct error error = { 0 };

	for (int i = 0; i <= SAMPLES; i++)
		g_string_append_printf(text, "%d,%d\n", i * i, 3 * i * i);

	g_autoptr(Table) table = table_create(lines_from_memory("scope.csv", text->str, text->len));
	g_autoptr(Trace) trace = trace_read(table, NULL, true, &error);

	assert_ok(trace);
	for (size_t i = 0; i <= SAMPLES; i++)
		ck_assert_double_eq_tol(trace->values[i], -3.0 * SAMPLES * (double)i, 1e-3);
}

void suite_fill(TCase *tests)
{
	ADD_TABLE(tests, each_layout_gives_the_same_samples, layouts);
	ADD_TABLE(tests, a_bad_trace_is_refused, refusals);
	tcase_add_test(tests, uneven_times_are_made_even);
}

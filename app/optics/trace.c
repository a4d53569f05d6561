#include "app/optics/trace.h"

#include <math.h>

#include "app/optics/trace_layout.h"

#define LEAST_SAMPLES 16
#define LARGEST_VALUE 1e12 /* scopes write 9.9e37 for a sample that is off the screen */
#define WIDEST_GAP 20	   /* in mean steps */

struct capture {
	struct trace_layout layout;
	GArray *times, *values;
	bool repeats; /* times were printed with too few digits to differ */
	double widest_step;
	uint32_t widest_line, blank_line;
};

static bool take_time(struct capture *capture, struct table *table, const struct row *row,
		      struct error *error)
{
	const guint count = capture->times->len;
	double time = count;

	if (capture->layout.time != LAYOUT_NO_COLUMN &&
	    !table_number(table, row->cells[capture->layout.time], &time, error))
		return false;

	const double step = count ? time - g_array_index(capture->times, double, count - 1) : NAN;

	if (step < 0)
		return error_input(error,
				   "the time goes backwards\nExport one capture, in order. If "
				   "a decimal comma splits the numbers, use semicolons.");
	capture->repeats |= step == 0;
	if (step > capture->widest_step) {
		capture->widest_step = step;
		capture->widest_line = row->line;
	}
	g_array_append_val(capture->times, time);
	return true;
}

static bool take_row(struct capture *capture, struct table *table, const struct row *row,
		     struct error *error)
{
	const char *cell = row->cells[capture->layout.value];
	double value = 0;

	/* A channel's cells may be empty at either end of the capture. */
	if (!*cell) {
		if (capture->values->len && !capture->blank_line)
			capture->blank_line = row->line;
		return true;
	}
	if (capture->blank_line)
		return error_input(error,
				   "the samples go on after a missing one on line %u\nExport "
				   "the capture again.",
				   capture->blank_line);
	if (row->count > capture->layout.width)
		return error_input(error,
				   "this row has %zu cells, not %zu\nIf a decimal comma splits the "
				   "numbers, export with semicolons.",
				   row->count, capture->layout.width);
	if (capture->values->len == TRACE_MAX_SAMPLES)
		return error_input(error, "a trace may have %d samples\nExport fewer.",
				   TRACE_MAX_SAMPLES);
	if (!table_number(table, cell, &value, error))
		return false;
	if (fabs(value) > LARGEST_VALUE)
		return error_input(error,
				   "this sample is out of the scope's range\nLower its gain, "
				   "and capture again.");
	g_array_append_vals(capture->values, &(float){ (float)value }, 1);
	return take_time(capture, table, row, error);
}

static float *resample(const double *times, const float *values, size_t count, double step)
{
	float *even = g_new(float, count);
	size_t j = 0;

	for (size_t i = 0; i < count; i++) {
		const double time = times[0] + (double)i * step;

		while (j + 2 < count && times[j + 1] <= time)
			j++;

		const double share = fmin((time - times[j]) / (times[j + 1] - times[j]), 1);

		even[i] = (float)(values[j] + share * (values[j + 1] - values[j]));
	}
	return even;
}

static bool space_evenly(struct trace *trace, const struct capture *capture, const char *name,
			 struct error *error)
{
	const double *times = (const void *)capture->times->data;
	const double step = (times[trace->count - 1] - times[0]) / (double)(trace->count - 1);
	double astray = 0;

	trace->rate_hz = 1 / (step * capture->layout.seconds);
	if (!(trace->rate_hz >= 1e-3 && trace->rate_hz <= 1e13))
		return error_input(error,
				   "%s: the first column does not count time\nExport time and "
				   "value, with a header that names the time.",
				   name);
	if (capture->widest_step > WIDEST_GAP * step)
		return error_input(error,
				   "%s:%u: the time jumps by %.3g samples\nExport one unbroken "
				   "capture, with all the digits of its times.",
				   name, capture->widest_line, capture->widest_step / step);
	for (size_t i = 0; i < trace->count; i++)
		astray = MAX(astray, fabs(times[i] - times[0] - (double)i * step));
	if (astray > (capture->repeats ? capture->widest_step : step / 2)) {
		g_autofree float *uneven = trace->values;

		trace->values = resample(times, uneven, trace->count, step);
	}
	return true;
}

struct trace *trace_read(struct table *table, const char *channel, bool invert, struct error *error)
{
	g_autoptr(Trace) trace = g_new0(struct trace, 1);
	g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
	g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(float));
	struct capture capture = { .times = times, .values = values };
	const struct row *row = trace_layout_find(&capture.layout, table, channel, error);

	if (!row)
		return NULL;
	for (; row; row = table_next(table))
		if (!take_row(&capture, table, row, error)) {
			table_blame(table, error);
			return NULL;
		}
	if (!table_check(table, error))
		return NULL;
	if (values->len < LEAST_SAMPLES) {
		error_set(error, STATUS_BAD_INPUT,
			  "%s has only %u samples\nA trace needs %d or more.", table_name(table),
			  values->len, LEAST_SAMPLES);
		return NULL;
	}
	trace->values = g_array_steal(values, &trace->count);
	g_strlcpy(trace->channel, capture.layout.channel, sizeof(trace->channel));
	trace->inverted = invert;
	for (size_t i = 0; invert && i < trace->count; i++)
		trace->values[i] = -trace->values[i];
	return space_evenly(trace, &capture, table_name(table), error) ? g_steal_pointer(&trace)
								       : NULL;
}

struct trace *trace_load(const char *path, const char *channel, bool invert, struct error *error)
{
	g_autoptr(Table) table = table_create(lines_open(path, TRACE_LIMIT_BYTES, error));

	return table ? trace_read(table, channel, invert, error) : NULL;
}

void trace_destroy(struct trace *trace)
{
	if (!trace)
		return;
	g_free(trace->values);
	g_free(trace);
}

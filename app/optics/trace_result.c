#include "app/optics/trace_result.h"

#include "app/optics/flicker.h"
#include "app/optics/response.h"
#include "app/optics/samples.h"

#define PLOT_COLUMNS 480
#define PLOT_EDGES 10		/* the plot stops after so many, */
#define PLOT_PERIODS 12		/* or so many periods of a flicker */
#define DEEPEST_SLOW_FLICKER 50 /* in %; more is a response pattern that could not be timed */

/* Four digits are all that a plot shows, and keep a record small. */
static json_t *plotted(double value, double span)
{
	const double unit = span > 0 ? pow(10, floor(log10(span)) - 3) : 1;

	return document_number(round(value / unit) * unit);
}

static json_t *direction_of(const GArray *edges, bool rising)
{
	double shape[EDGE_SHAPE_POINTS] = { 0 };
	struct extremes times = { INFINITY, -INFINITY };
	double sum = 0;
	double squares = 0;
	double overshoot = 0;
	uint32_t count = 0;

	for (guint i = 0; i < edges->len; i++) {
		const struct edge *edge = &g_array_index(edges, struct edge, i);
		const double ms = edge->time_s * 1e3;

		if (edge->rising != rising)
			continue;
		times = (struct extremes){ fmin(times.min, ms), fmax(times.max, ms) };
		sum += ms;
		squares += ms * ms;
		overshoot += edge->overshoot;
		count++;
		for (size_t j = 0; j < EDGE_SHAPE_POINTS; j++)
			shape[j] += edge->shape[j];
	}
	if (!count)
		return json_null();

	json_t *points = json_array();

	for (size_t j = 0; j < EDGE_SHAPE_POINTS; j++)
		json_array_append_new(points, plotted(shape[j] / count, 1));
	return json_pack(
		"{si sf sf sf so sf so}", "edges", (int)count, "mean_ms", sum / count, "min_ms",
		times.min, "max_ms", times.max, "deviation_ms",
		document_number(count > 1 ? sqrt(fmax(0, squares - sum * sum / count) / (count - 1))
					  : NAN),
		"overshoot_percent", overshoot / count * 100, "shape", points);
}

static json_t *plot_of(const struct trace *trace, const struct response *response,
		       double flicker_hz)
{
	const double wanted_s =
		response->edges->len > PLOT_EDGES
			? g_array_index(response->edges, struct edge, PLOT_EDGES).start_s
			: PLOT_PERIODS / flicker_hz;
	const size_t count = (size_t)fmax(2, fmin((double)trace->count, wanted_s * trace->rate_hz));
	const size_t columns = MIN(count, PLOT_COLUMNS);
	const struct extremes whole = samples_extremes(trace->values, count);
	json_t *lows = json_array();
	json_t *highs = json_array();

	for (size_t i = 0; i < columns; i++) {
		const size_t start = i * count / columns;
		const struct extremes part =
			samples_extremes(trace->values + start, (i + 1) * count / columns - start);

		json_array_append_new(lows, plotted(part.min, whole.max - whole.min));
		json_array_append_new(highs, plotted(part.max, whole.max - whole.min));
	}
	return json_pack("{sf so so so so}", "span_ms", (double)count / trace->rate_hz * 1e3, "low",
			 document_number(response->low), "high", document_number(response->high),
			 "lows", lows, "highs", highs);
}

static json_t *findings_of(const struct trace *trace, const struct response *response, bool steady)
{
	static const char *const flaws[FLAW_COUNT][2] = {
		{ "the light had not settled before or after them",
		  "Hold each level longer, with more frames, and couple the scope to DC." },
		{ "a level is clipped", "Set the scope so that both levels are on its screen." },
		{ "they are too quick to time",
		  "Sample faster, and check that this channel is the photodiode's." },
		{ "the backlight's PWM is too fast for the samples",
		  "Sample faster, or set the backlight to 100 %." },
	};
	json_t *findings = json_array();
	double shortest_s = INFINITY;
	double blind_s = 0;

	for (guint i = 0; i < response->edges->len; i++) {
		shortest_s =
			fmin(shortest_s, g_array_index(response->edges, struct edge, i).time_s);
		blind_s = fmax(blind_s, g_array_index(response->edges, struct edge, i).blind_s);
	}
	for (enum flaw flaw = 0; flaw < FLAW_COUNT; flaw++)
		if (response->left_out[flaw] && !steady)
			json_array_append_new(
				findings, document_format("Transitions left out, as %s: %u. %s",
							  flaws[flaw][0], response->left_out[flaw],
							  flaws[flaw][1]));
	if (blind_s > shortest_s / 5)
		json_array_append_new(
			findings,
			document_format("Backlight PWM hides %.1f ms of an edge at a time, so "
					"the times are less exact. Set the backlight to 100 %%.",
					blind_s * 1e3));
	if (shortest_s * trace->rate_hz < 8)
		json_array_append_new(findings,
				      json_string("An edge has fewer than 8 samples, so its "
						  "time is rough. Sample faster."));
	if (response->edges->len && shortest_s > 1)
		json_array_append_new(findings,
				      json_string("The edges take seconds. If the times are in ms, "
						  "say so in the header: Time (ms)."));
	if (!trace->inverted && samples_mean(trace->values, trace->count) < 0)
		json_array_append_new(
			findings,
			json_string("The signal is negative. If more light gives a "
				    "lower voltage, invert it; and couple the scope to DC."));
	return findings;
}

void trace_result_give(const json_t *result, struct readings *readings)
{
	for (enum item item = ITEM_BLACK_TO_WHITE; item <= ITEM_WHITE_TO_BLACK; item++)
		readings->given[item] = document_get_number(
			json_object_get(result, item_infos[item].name), "mean_ms");
}

static void judge(json_t *result, const struct profile *profile, bool has_transitions)
{
	g_autofree struct readings *readings = g_new(struct readings, 1);

	readings_init(readings);
	trace_result_give(result, readings);
	if (profile)
		json_object_update_new(result, judgement_create(readings, profile, ITEMS_OF_TRACE,
								ITEMS_OF_TRACE));
	else
		json_object_set_new(result, "verdict", json_string("unjudged"));
	if (isnan(document_get_number(result, "total_ms")) && (has_transitions || profile))
		verdict_lower(result, VERDICT_INCOMPLETE, "%s",
			      has_transitions ? "The trace lacks a usable transition each way"
					      : "The trace has no transitions");
}

json_t *trace_result_create(const struct trace *trace, const struct profile *profile)
{
	struct response response;

	response_init(&response, trace);

	const struct flicker none = { NAN, NAN, NAN };
	const struct flicker found =
		response.edges->len ? none
				    : flicker_measure(trace->values, trace->count, trace->rate_hz);
	const bool switches = response.left_out[FLAW_UNSETTLED] ||
			      response.left_out[FLAW_CLIPPED] || response.left_out[FLAW_SHEER];
	const bool steady =
		!response.edges->len && (!switches || found.percent < DEEPEST_SLOW_FLICKER);
	const struct flicker flicker = steady ? found : none;
	json_t *up = direction_of(response.edges, true);
	json_t *down = direction_of(response.edges, false);
	const double up_ms = document_get_number(up, "mean_ms");
	const double down_ms = document_get_number(down, "mean_ms");
	json_t *result = json_pack(
		"{sI sf so so so so so so so so so so so so}", "samples", (json_int_t)trace->count,
		"sample_rate_hz", trace->rate_hz, "channel", document_text(trace->channel),
		"black_to_white_ms", document_number(up_ms), "white_to_black_ms",
		document_number(down_ms), "total_ms", document_number(up_ms + down_ms),
		"flicker_percent", document_number(flicker.percent), "flicker_hz",
		document_number(flicker.hz), "jeita_db", document_number(flicker.jeita_db),
		"pwm_hz", document_number(steady ? NAN : response.pwm_hz), "findings",
		findings_of(trace, &response, steady), "black_to_white", up, "white_to_black", down,
		"plot", plot_of(trace, &response, flicker.hz));

	json_object_set_new(result, "steady", json_boolean(steady));
	judge(result, profile, !steady);
	response_finish(&response);
	return result;
}

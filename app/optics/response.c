#include "app/optics/response.h"

#include <math.h>

#include "app/optics/flicker.h"
#include "app/optics/samples.h"

#define BLOCK_S 0.00025
#define COARSE_S 0.01	    /* smoothed twice over this, PWM is gone and the states remain */
#define LEAST_STATE_S 0.025 /* two frames at 75 Hz; anything quicker is flicker */
#define LEAST_END_S 0.003   /* of a state that the capture cuts off */
#define LEAST_STEP 0.02	    /* of the level */
#define SETTLED 0.004	    /* the most that a plateau's halves may differ, of the step */
#define LEAST_RIPPLE 0.01   /* of the step */
#define DEEP_RIPPLE 0.1
#define LEAST_PWM_SAMPLES 4 /* in a period; with fewer, samples and PWM beat like a signal */
#define SLOWEST_PWM_HZ 45
#define LEAST_EDGE_S 0.0001
#define LEAST_EDGE_SAMPLES 2
#define PARTS 8 /* of a plateau, whose scatter gives its noise */

struct state {
	size_t start, end;
	bool bright;
};

/* Splits the trace where its coarse course crosses the middle on its way across. Sets the step. */
static GArray *find_states(const struct trace *trace, double *step)
{
	const double duration_s = (double)trace->count / trace->rate_hz;
	const size_t block = (size_t)CLAMP(BLOCK_S * trace->rate_hz, 1, (double)trace->count / 8);
	const size_t count = trace->count / block;
	const double width = fmin(COARSE_S, duration_s / 10) * trace->rate_hz / (double)block;
	g_autofree float *blocks = samples_shrink(trace->values, trace->count, block);
	g_autofree float *once = samples_smooth(blocks, count, width);
	g_autofree float *coarse = samples_smooth(once, count, width);
	const struct extremes range = samples_extremes(coarse, count);
	const double middle = (range.min + range.max) / 2;
	GArray *states = g_array_new(FALSE, FALSE, sizeof(struct state));
	struct state state = { 0, trace->count, coarse[0] > middle };
	size_t crossed = 0;

	*step = range.max - range.min;
	if (*step <= LEAST_STEP * fmax(fabs(range.min), fabs(range.max)))
		return states;
	for (size_t i = 1; i < count; i++) {
		if ((coarse[i] > middle) != (coarse[i - 1] > middle))
			crossed = i * block;
		if ((coarse[i] > middle) == state.bright || fabs(coarse[i] - middle) < *step / 6)
			continue;
		g_array_append_vals(states, &(struct state){ state.start, crossed, state.bright },
				    1);
		state = (struct state){ crossed, trace->count, !state.bright };
	}
	g_array_append_val(states, state);
	return states;
}

static bool is_cut_off(const struct trace *trace, const struct state *state)
{
	return state->start == 0 || state->end == trace->count;
}

static bool is_long_enough(const struct trace *trace, const struct state *state)
{
	return (double)(state->end - state->start) / trace->rate_hz >=
	       (is_cut_off(trace, state) ? LEAST_END_S : LEAST_STATE_S);
}

static struct plateau part_of(const struct state *state, double from, double to)
{
	const double length = (double)(state->end - state->start);

	return (struct plateau){ state->start + (size_t)(from * length),
				 state->start + (size_t)(to * length), NAN, NAN };
}

static struct tone find_pwm(const struct trace *trace, const GArray *states, double step)
{
	struct plateau longest = { 0 };

	for (guint i = 0; i < states->len; i++) {
		const struct state *state = &g_array_index(states, struct state, i);
		const struct plateau part = part_of(state, 0.3, 0.88);

		if (state->bright && part.end - part.start > longest.end - longest.start)
			longest = part;
	}

	const struct tone tone = flicker_find_tone(trace->values + longest.start,
						   longest.end - longest.start, trace->rate_hz);
	const double cycles = tone.hz * (double)(longest.end - longest.start) / trace->rate_hz;

	return tone.amplitude > LEAST_RIPPLE * step && tone.hz > SLOWEST_PWM_HZ && cycles >= 3
		       ? tone
		       : (struct tone){ NAN, 0 };
}

static bool is_level(const float *values, size_t count, double step)
{
	const size_t length = count / PARTS;

	if (length == 0)
		return false;

	g_autofree float *parts = samples_shrink(values, length * PARTS, length);
	const double drift =
		samples_mean(parts + PARTS / 2, PARTS / 2) - samples_mean(parts, PARTS / 2);
	double scatter = 0;

	for (size_t i = 1; i + 1 < PARTS; i++)
		scatter += pow(parts[i - 1] - 2.0 * parts[i] + parts[i + 1], 2) / 6 / (PARTS - 2);
	return fabs(drift) < fmin(SETTLED * step + 3 * sqrt(scatter / 2), 5 * SETTLED * step);
}

/* Sets the levels, and says whether the light has stopped moving. Where the samples beat with the
 * backlight's PWM, the means of its periods jump, and only its crests show that. */
static bool settle(struct plateau *plateau, const struct trace *trace, double period, double step)
{
	const float *values = trace->values + plateau->start;
	const size_t count = plateau->end - plateau->start;
	const size_t length = (size_t)fmax(1, ceil(period));

	if (count < PARTS || count < 2 * length)
		return false;

	g_autofree float *steady = samples_smooth(values, count, period);
	g_autofree float *crests = g_new(float, count / length);

	for (size_t i = 0; i < count / length; i++)
		crests[i] = (float)samples_extremes(values + i * length, length).max;
	plateau->level = samples_mean(steady, count);
	plateau->crest = samples_mean(crests, count / length);
	return is_level(steady, count, step) || is_level(crests, count / length, step);
}

/* The latest part of a state that is settled. The end of a state belongs to the next edge. */
static bool find_plateau(struct plateau *plateau, const struct trace *trace,
			 const struct state *state, double period, double step)
{
	static const double parts[][2] = {
		{ 0.65, 1 }, { 0.55, 0.88 }, { 0.4, 0.75 }, { 0.05, 0.5 }
	};
	const size_t first = state->end == trace->count ? 0 : 1;
	const size_t end = state->start == 0 ? 4 : 3;

	for (size_t i = first; i < end; i++) {
		*plateau = part_of(state, parts[i][0], parts[i][1]);
		if (settle(plateau, trace, period, step))
			return true;
	}
	return false;
}

/* The value that a plateau never leaves, or with PWM reaches in every period; else NaN. */
static double rail_of(const struct trace *trace, const struct plateau *plateau, bool bright,
		      double step)
{
	const struct extremes range =
		samples_extremes(trace->values + plateau->start, plateau->end - plateau->start);
	const double rail = bright ? range.max : range.min;

	return fabs(plateau->crest - rail) < 1e-6 * step ? rail : NAN;
}

/* A level with no noise at all, in a trace that has some, is the end of the scope's range. Noise
 * is a turn among three different samples, which a flutter between two codes never makes. */
static bool is_clipped(const struct trace *trace, const struct plateau *before,
		       const struct plateau *after, double step)
{
	const bool rising = after->level > before->level;
	const double from = rail_of(trace, before, !rising, step);
	const double to = rail_of(trace, after, rising, step);
	size_t free = 0;
	size_t turns = 0;

	if (isnan(from) && isnan(to))
		return false;
	for (size_t i = before->start + 1; i + 1 < after->end; i++) {
		const float *at = trace->values + i;

		if (at[0] == from || at[0] == to)
			continue;
		free++;
		turns += (at[0] - at[-1]) * (at[1] - at[0]) < 0 && at[-1] != at[1] &&
			 fabsf(at[1] - at[-1]) < step / 4;
	}
	return turns > MAX(free / 10, 4);
}

static void add_edge(struct response *response, const struct trace *trace,
		     const struct plateau *before, const struct plateau *after, double period,
		     double step)
{
	struct edge edge;

	if (is_clipped(trace, before, after, step)) {
		response->left_out[FLAW_CLIPPED]++;
	} else if (fabs(after->level - before->level) <= step / 2 ||
		   !edge_measure(&edge, trace, before, after, period)) {
		response->left_out[FLAW_UNSETTLED]++;
	} else if (edge.time_s < fmax(LEAST_EDGE_S, LEAST_EDGE_SAMPLES / trace->rate_hz)) {
		response->left_out[FLAW_SHEER]++;
	} else {
		g_array_append_val(response->edges, edge);
		response->low += fmin(before->crest, after->crest);
		response->high += fmax(before->crest, after->crest);
	}
}

void response_init(struct response *response, const struct trace *trace)
{
	double step = 0;
	g_autoptr(GArray) states = find_states(trace, &step);
	struct plateau before = { 0 };
	bool had_plateau = false;
	bool was_long = false;
	uint32_t cut = 0; /* by the capture's ends, which is worth a word only if nothing is left */

	const struct tone pwm = find_pwm(trace, states, step);
	const bool aliased =
		pwm.amplitude > DEEP_RIPPLE * step && pwm.hz > trace->rate_hz / LEAST_PWM_SAMPLES;

	*response = (struct response){ g_array_new(FALSE, FALSE, sizeof(struct edge)),
				       .pwm_hz = pwm.hz };

	const double period = isnan(response->pwm_hz) ? 0 : trace->rate_hz / response->pwm_hz;

	for (guint i = 0; i < states->len; i++) {
		const struct state *state = &g_array_index(states, struct state, i);
		const bool is_long = is_long_enough(trace, state);
		struct plateau after = { 0 };
		const bool has_plateau =
			is_long && find_plateau(&after, trace, state, period, step);

		if (aliased && was_long && is_long)
			response->left_out[FLAW_ALIASED]++;
		else if (had_plateau && has_plateau)
			add_edge(response, trace, &before, &after, period, step);
		else if (was_long && is_long && is_cut_off(trace, had_plateau ? state : state - 1))
			cut++;
		else if (was_long && is_long)
			response->left_out[FLAW_UNSETTLED]++;
		before = after;
		had_plateau = has_plateau;
		was_long = is_long;
	}
	response->left_out[FLAW_UNSETTLED] += response->edges->len < 2 ? cut : 0;
	response->low = response->edges->len ? response->low / response->edges->len : NAN;
	response->high = response->edges->len ? response->high / response->edges->len : NAN;
}

void response_finish(struct response *response)
{
	g_array_unref(response->edges);
}

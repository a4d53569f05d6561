#include "app/optics/edge.h"

#include <math.h>
#include <string.h>

#include "app/optics/samples.h"

#define PHASE_BINS 32
#define FIRST_SMOOTHING_S 0.002
#define SMOOTHING 12 /* a twelfth of the edge's time hides noise, and shifts no crossing */
#define SLOW_PWM 6   /* with fewer periods in an edge, their means would blur it */

/* Where progress passes `level`: the place where it is 5 % short, plus all the time that it
 * spends below until it is 5 % past. Noise shortens this as often as it lengthens it. */
static double crossing(const float *progress, size_t count, size_t middle, float level)
{
	const float band = 0.05F;
	size_t end = middle;

	while (level > 0.5F && end + 1 < count && progress[end] < level + band)
		end++;

	size_t start = end;

	while (start > 0 && progress[start] > level - band)
		start--;
	if (progress[start] > level || progress[end] < level)
		return NAN;

	double place = (double)start;

	for (size_t i = start; i < end; i++) {
		const double low = MIN(progress[i], progress[i + 1]);
		const double high = MAX(progress[i], progress[i + 1]);

		place += high <= level ? 1 : low >= level ? 0 : (level - low) / (high - low);
	}
	return place;
}

/* The place that best parts the samples below a half from those above. */
static size_t find_middle(const float *progress, size_t count)
{
	double sum = 0;
	double least = 0;
	size_t middle = 0;

	for (size_t i = 0; i + 1 < count; i++) {
		sum += progress[i] - 0.5;
		if (sum < least) {
			least = sum;
			middle = i + 1;
		}
	}
	return middle;
}

/* The area between progress and a sheer step. Whatever a filter leaves of a ripple adds to it. */
static double blur_of(const float *progress, size_t count, double period)
{
	g_autofree float *smooth = samples_smooth(progress, count, period * ceil(100 / period));
	const size_t middle = find_middle(smooth, count);
	double area = 0;

	for (size_t i = 0; i < count; i++)
		area += fabsf(smooth[i] - (i < middle ? 0.0F : 1.0F));
	return area;
}

/* Times `progress`, which goes from 0 to 1, in samples. */
static bool time_edge(struct edge *edge, const float *progress, size_t count, double first_width,
		      double period)
{
	double width = first_width;

	for (int pass = 0; pass < 3; pass++) {
		g_autofree float *smooth = samples_smooth(
			progress, count,
			period > 0 ? period * fmax(1, floor(width / period)) : width);
		const size_t middle = find_middle(smooth, count);

		edge->start_s = crossing(smooth, count, middle, 0.1F);
		edge->time_s = crossing(smooth, count, middle, 0.9F) - edge->start_s;
		if (!(edge->time_s > 0))
			return false;
		width = edge->time_s / SMOOTHING;

		edge->overshoot =
			fmax(0, samples_extremes(smooth + middle, count - middle).max - 1);
		for (size_t i = 0; i < EDGE_SHAPE_POINTS; i++) {
			const double at =
				edge->start_s +
				edge->time_s * (EDGE_SHAPE_FROM +
						(EDGE_SHAPE_TO - EDGE_SHAPE_FROM) * (double)i /
							(EDGE_SHAPE_POINTS - 1));
			const size_t left = (size_t)CLAMP(at, 0, (double)count - 2);
			const double share = CLAMP(at - (double)left, 0, 1);

			edge->shape[i] =
				(float)(smooth[left] + share * (smooth[left + 1] - smooth[left]));
		}
	}
	return true;
}

static size_t bin_of(size_t sample, double period, size_t bins)
{
	const double cycles = (double)(int64_t)sample / period;

	return MIN((size_t)(int64_t)((cycles - (double)(int64_t)cycles) * (double)(int64_t)bins),
		   bins - 1);
}

/* A plateau's mean at each phase of the backlight. */
static void fold(const struct trace *trace, const struct plateau *plateau, double period,
		 size_t bins, double *means)
{
	double counts[PHASE_BINS] = { 0 };

	for (size_t i = plateau->start; i < plateau->end; i++) {
		means[bin_of(i, period, bins)] += trace->values[i];
		counts[bin_of(i, period, bins)]++;
	}
	for (size_t bin = 0; bin < bins; bin++)
		means[bin] = counts[bin] > 0 ? means[bin] / counts[bin] : NAN;
}

/* Keeps the middle half of the usable phases, which a small error in the period cannot spoil. */
static void keep_middle(bool *usable, size_t bins)
{
	size_t count = 0;

	for (size_t bin = 0; bin < bins; bin++)
		count += usable[bin];
	for (size_t pass = 0; pass < count / 4; pass++) {
		bool before[PHASE_BINS];

		memcpy(before, usable, bins * sizeof(bool));
		for (size_t bin = 0; bin < bins; bin++)
			usable[bin] &= before[(bin + 1) % bins] && before[(bin + bins - 1) % bins];
	}
}

/* Slow PWM cannot be averaged away without blurring the edge. Instead each sample is compared
 * with the two plateaus at its own phase, and a line bridges the phases with too little light.
 * Returns the longest bridge, or NaN where no phase can be used. */
static double demodulate(float *progress, const struct trace *trace, const struct plateau *before,
			 const struct plateau *after, double period, bool is_slow)
{
	const size_t bins = (size_t)MIN(period, PHASE_BINS);
	const size_t count = after->end - before->start;
	double from[PHASE_BINS] = { 0 };
	double to[PHASE_BINS] = { 0 };
	bool usable[PHASE_BINS] = { false };
	double largest = 0;
	double bridge = NAN;
	size_t last = count;

	fold(trace, before, period, bins, from);
	fold(trace, after, period, bins, to);
	for (size_t bin = 0; bin < bins; bin++)
		largest = fmax(largest, fabs(to[bin] - from[bin]));
	for (size_t bin = 0; bin < bins; bin++) {
		const double step = fabs(to[bin] - from[bin]);

		usable[bin] = step > largest / 2;
		for (size_t side = bin + bins - 1; side <= bin + bins + 1; side += 2)
			usable[bin] &= fabs(fabs(to[side % bins] - from[side % bins]) - step) <
				       largest / 10;
	}
	if (!is_slow)
		keep_middle(usable, bins);
	for (size_t i = 0; i < count; i++) {
		const size_t bin = bin_of(before->start + i, period, bins);

		if (!usable[bin])
			continue;
		progress[i] = (float)((trace->values[before->start + i] - from[bin]) /
				      (to[bin] - from[bin]));
		for (size_t j = last < count ? last + 1 : 0; j < i; j++)
			progress[j] = last == count
					      ? 0
					      : progress[last] + (progress[i] - progress[last]) *
									 (float)(j - last) /
									 (float)(i - last);
		if (last + 1 != i)
			bridge = fmax(bridge, last < count ? (double)(i - last - 1) : 0);
		last = i;
	}
	for (size_t j = last + 1; j < count; j++)
		progress[j] = 1;
	return bridge;
}

bool edge_measure(struct edge *edge, const struct trace *trace, const struct plateau *before,
		  const struct plateau *after, double period)
{
	const size_t count = after->end - before->start;
	const double first_width = fmin(FIRST_SMOOTHING_S * trace->rate_hz, (double)count / 20);
	g_autofree float *progress = g_new(float, count);
	struct edge demodulated = { 0 };

	for (size_t i = 0; i < count; i++)
		progress[i] = (float)((trace->values[before->start + i] - before->level) /
				      (after->level - before->level));
	if (!time_edge(edge, progress, count, first_width, period))
		return false;
	edge->blind_s = period;
	/* Means suffer where the samples beat with the PWM, and phases where its frequency wanders.
	 */
	const bool is_slow = edge->time_s < SLOW_PWM * period;
	const double blur = period >= 4 ? blur_of(progress, count, period) : NAN;

	demodulated.blind_s =
		period >= 4 ? demodulate(progress, trace, before, after, period, is_slow) : NAN;
	if (!isnan(demodulated.blind_s) &&
	    time_edge(&demodulated, progress, count, first_width, 0) &&
	    (is_slow || blur_of(progress, count, period) < 0.9 * blur))
		*edge = demodulated;
	edge->rising = after->level > before->level;
	edge->blind_s /= trace->rate_hz;
	edge->start_s = (edge->start_s + (double)before->start) / trace->rate_hz;
	edge->time_s /= trace->rate_hz;
	return true;
}

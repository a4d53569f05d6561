#include "app/optics/samples.h"

#include <glib.h>
#include <math.h>

double samples_mean(const float *values, size_t count)
{
	double sum = 0;

	for (size_t i = 0; i < count; i++)
		sum += values[i];
	return count ? sum / (double)count : NAN;
}

struct extremes samples_extremes(const float *values, size_t count)
{
	struct extremes extremes = { INFINITY, -INFINITY };

	for (size_t i = 0; i < count; i++) {
		extremes.min = MIN(extremes.min, values[i]);
		extremes.max = MAX(extremes.max, values[i]);
	}
	return extremes;
}

float *samples_shrink(const float *values, size_t count, size_t block)
{
	float *means = g_new0(float, count / block + 1);

	for (size_t i = 0; i < count / block; i++)
		means[i] = (float)samples_mean(values + i * block, block);
	return means;
}

/* Near the ends the window stays whole, and stops moving. */
float *samples_smooth(const float *values, size_t count, double width)
{
	const double reach = (CLAMP(width, 1, (double)count) - 1) / 2;
	const size_t half = (size_t)reach;
	const double rim = reach - (double)half; /* the weight of the next sample on each side */

	if (count < 2 * half + 3)
		return g_memdup2(values, count * sizeof(float));

	const double share = 1 / (2 * reach + 1);
	float *smooth = g_new(float, count);
	double sum = samples_mean(values, 2 * half + 1) * (double)(2 * half + 1);

	for (size_t i = half + 1; i + half + 1 < count; i++) {
		sum += (double)values[i + half] - values[i - half - 1];
		smooth[i] = (float)((sum + rim * (values[i - half - 1] + values[i + half + 1])) *
				    share);
	}
	for (size_t i = 0; i <= half; i++) {
		smooth[i] = smooth[half + 1];
		smooth[count - 1 - i] = smooth[count - half - 2];
	}
	return smooth;
}

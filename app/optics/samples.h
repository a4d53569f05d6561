/* Arithmetic on runs of evenly spaced samples. Each function takes linear time. */
#pragma once

#include <stddef.h>

struct extremes {
	double min, max;
};

double samples_mean(const float *values, size_t count);
struct extremes samples_extremes(const float *values, size_t count);

/* The means of whole blocks: count / block of them, for g_free(). */
float *samples_shrink(const float *values, size_t count, size_t block);

/* The mean over `width` samples around each, for g_free(). The width need not be whole, so that
 * it can be one period of a ripple exactly, which removes the ripple. */
float *samples_smooth(const float *values, size_t count, double width);

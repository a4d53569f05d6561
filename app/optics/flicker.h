/* The ripple of a steady light. */
#pragma once

#include <stddef.h>

struct tone {
	double hz, amplitude; /* NaN and 0 where nothing stands out of the noise */
};

/* NaN where the light's mean is not above zero. */
struct flicker {
	double percent;	 /* 100 (max - min) / ((max + min) / 2), the mean over the periods */
	double hz;	 /* of the strongest component */
	double jeita_db; /* 20 log10(w a / (sqrt(2) D)) of the worst component */
};

/* The fundamental of the strongest ripple. */
struct tone flicker_find_tone(const float *values, size_t count, double rate_hz);

struct flicker flicker_measure(const float *values, size_t count, double rate_hz);

/* The frame period, from the kernel's stamps of a run of flips. */
#pragma once

#include <stddef.h>

#include "app/display/event.h"

#define FRAME_RATE_LEAST_STAMPS 5

struct frame_rate {
	double period_ns;
	double uncertainty_ppm; /* one standard error */
	uint32_t frames;	/* from the first stamp to the last */
	uint32_t missed_frames; /* of those, the ones with no flip */
	/* Some flips fell on neighbouring vblanks. Without that, a driver that infers its count
	 * from the mode would pass half the frame rate off as every other frame missed. */
	bool consecutive;
};

/* Fits a line through the stamps. False where there are too few, or they are not real. */
bool frame_rate_fit(const struct frame_stamp *stamps, size_t count, struct frame_rate *rate);

double frame_rate_hz(const struct frame_rate *rate);

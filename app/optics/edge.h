/* One transition between two settled levels, and its 10 to 90 % time. */
#pragma once

#include <stdbool.h>

#include "app/optics/trace.h"

#define EDGE_SHAPE_POINTS 96

/* Samples from `start` up to `end`, with their mean. */
struct plateau {
	size_t start, end;
	double level;
	double crest; /* the level while the backlight is on */
};

struct edge {
	bool rising;
	double start_s, time_s; /* when it passed 10 %, and how long it took from there to 90 % */
	double overshoot;	/* as a share of the step */
	double blind_s;		/* the longest time in which the backlight was off */
	/* The share of the step made, from half of `time_s` before the start to twice it after. */
	float shape[EDGE_SHAPE_POINTS];
};

#define EDGE_SHAPE_FROM (-0.5)
#define EDGE_SHAPE_TO 2.0

/* `period` is the backlight's, in samples, or 0. False where the light does not make the step. */
bool edge_measure(struct edge *edge, const struct trace *trace, const struct plateau *before,
		  const struct plateau *after, double period);

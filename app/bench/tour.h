/* Steps through patterns, by key or by the clock, and records each that reached the glass. */
#pragma once

#include "app/bench/bench.h"

#define DWELL_BY_KEY (-1.0)

struct tour_options {
	const struct text_list *patterns;
	double dwell_s;	      /* 0 is one frame */
	double alone_dwell_s; /* takes over from DWELL_BY_KEY when no operator can answer */
};

/* Refuses a pattern or a picture that could not be shown, before anything is set. */
bool tour_check(const struct bench *bench, const struct text_list *patterns, struct error *error);

/* The stage must be lit. Its result has `patterns`: those shown, and `missed_frames`. */
struct workflow *tour_create(struct bench *bench, const struct tour_options *options,
			     const json_t *parent);

/* The main job: check each timing, then show the patterns at the first that was verified. */
#pragma once

#include "app/bench/tour.h"

struct run_options {
	size_t timing_count;
	struct timing timings[PROFILE_MAX_TIMINGS];
	struct tour_options tour;
};

/* Its result has `modes`, the mode records, and the tour's keys. */
struct workflow *run_create(struct bench *bench, const struct run_options *options);

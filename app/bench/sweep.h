/* Checks each point of a sweep plan, and asks the operator about the picture, since the source
 * cannot see the glass. Stops where the source turns out to substitute its own timing. */
#pragma once

#include "app/bench/bench.h"
#include "app/bench/sweep_plan.h"

struct sweep_options {
	uint32_t steps;
	bool confirm, margin;
	double answer_s; /* how long a question waits; silence returns to the last good timing */
	double dwell_s;	 /* how long a point stays on without a question */
};

/* Its result is the sweep's record, with `points`, `margins` and `source`, and with `modes`. */
struct workflow *sweep_create(struct bench *bench, const struct sweep_options *options);

/* Switches the output off and on, and checks the EDID and the mode each time. */
#pragma once

#include "app/bench/bench.h"

struct cycle_options {
	struct timing timing;
	uint32_t count;
	double on_s, off_s; /* a cycle stays on at least for its mode check */
	double patience_s;
	bool resume; /* with the unfinished job's own timing, count and times */
};

/* The shortest time off that the profile allows. */
double cycle_least_off_s(const struct profile *profile);

/* Refuses to switch faster than that. NULL with an error. */
struct workflow *cycle_create(struct bench *bench, const struct cycle_options *options,
			      struct error *error);

/* Holds or rotates patterns for hours, flipping every frame, and records what goes wrong. Only
 * time with a picture on a connected panel counts. */
#pragma once

#include "app/bench/bench.h"

struct soak_options {
	struct timing timing;
	const struct text_list *patterns;
	double duration_s, dwell_s;
	/* Above 0, the image-sticking recipe: mid gray follows for up to this long, and the
	 * operator says when the ghost of the pattern has gone. */
	double recovery_s;
	double patience_s;
	bool resume; /* with the unfinished job's own timing, patterns and times */
};

/* NULL with an error. */
struct workflow *soak_create(struct bench *bench, const struct soak_options *options,
			     struct error *error);

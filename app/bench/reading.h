/* Takes one reading: marks where the meter goes, removes the mark, waits for the frame and for
 * the panel to settle, and reads. Any fault of the meter is offered for another try. */
#pragma once

#include "app/bench/bench.h"
#include "app/meters/meter.h"

struct reading_options {
	struct meter *meter;
	double settle_s;
	double dwell_s; /* for placing the meter; below 0, until the operator says so */
};

/* With `move` off the meter is taken to be in place. Its result is the reading, with `unattended`
 * where nobody confirmed the place; or has `back`, or `alone`; or is empty when it was skipped. */
struct workflow *reading_create(struct bench *bench, const struct reading_options *options,
				struct place place, bool move);

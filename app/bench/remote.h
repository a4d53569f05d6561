/* The bench as a script's generator: one command a line, and one answer to each, given once the
 * frame is on the glass. */
#pragma once

#include "app/bench/bench.h"

#define REMOTE_COMMANDS "timing|show|measure|backlight|off|status|quit"

struct remote_options {
	struct timing timing; /* set by the first command that needs a picture */
	void (*answer)(json_t *answer);
};

struct workflow *remote_create(struct bench *bench, const struct remote_options *options);

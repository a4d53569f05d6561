/* Holds the panel at white for a time, and starts again after any dark spell. */
#pragma once

#include "app/bench/bench.h"

/* The stage must be lit. Its result has `lit_s`, `wanted_s`, `datasheet_s` and `skipped`. */
struct workflow *warm_up_create(struct bench *bench, double seconds, bool skip);

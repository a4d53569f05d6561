/* The touch screen's test: coverage, targets, fingers at once, two fingers apart, report rate. */
#pragma once

#include "app/bench/bench.h"

/* The stage must be lit. Its result is a step's. With nobody at the keys, a task is skipped
 * after `patience_s` without a touch. */
struct workflow *touch_create(struct bench *bench, double error_limit_mm, double patience_s);

#define TOUCH_PATIENCE_S 20

/* The test on its own: sets the native timing first, and stores a `touch` record. */
struct workflow *touch_job_create(struct bench *bench, double error_limit_mm, double patience_s);

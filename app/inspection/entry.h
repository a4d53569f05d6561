/* The steps whose values come from other instruments: a scope's capture, and viewing angles. */
#pragma once

#include "app/bench/bench.h"

/* Shows `response`, and asks for the capture's file. With `simulated` it takes the model's. */
struct workflow *entry_trace_create(struct bench *bench, bool simulated);

struct workflow *entry_angles_create(struct bench *bench);

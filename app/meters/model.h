/* A made-up panel for the demo: its datasheet's typical values, dimming towards the edges. */
#pragma once

#include "app/optics/readings.h"
#include "app/optics/trace.h"
#include "app/panel/profile.h"

/* The share of the centre's luminance at (x, y), which go from 0 to 1. */
double model_evenness(double x, double y, bool dim_corner);

struct light model_light(const struct profile *profile, struct place place, bool dim_corner);

/* A photodiode's capture of the `response` pattern. */
struct trace *model_trace(const struct profile *profile);

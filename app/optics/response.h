/* Finds the transitions in a capture of the `response` pattern. A transition counts only between
 * two levels that have settled: measured from less, or clipped by the scope, a slow panel would
 * look fast. */
#pragma once

#include "app/optics/edge.h"

/* Why a transition is left out. */
enum flaw {
	FLAW_UNSETTLED,
	FLAW_CLIPPED,
	FLAW_SHEER,   /* too quick for the samples, or for liquid crystal */
	FLAW_ALIASED, /* the PWM is too fast for the samples */
	FLAW_COUNT,
};

struct response {
	GArray *edges; /* of struct edge */
	uint32_t left_out[FLAW_COUNT];
	double low, high; /* the settled levels' means; NaN with no edges */
	double pwm_hz;	  /* NaN where the backlight is steady */
};

void response_init(struct response *response, const struct trace *trace);
void response_finish(struct response *response);

/* Finds the transitions in a capture of the `response` pattern. A transition counts only between
 * two levels that have settled: measured from less, a slow panel would look fast. */
#pragma once

#include "app/optics/edge.h"

struct response {
	GArray *edges;	    /* of struct edge */
	uint32_t unsettled; /* transitions left out */
	double low, high;   /* the settled levels' means; NaN with no edges */
	double pwm_hz;	    /* NaN where the backlight is steady */
};

void response_init(struct response *response, const struct trace *trace);
void response_finish(struct response *response);

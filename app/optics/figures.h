/* The formulas: from readings to the value of each line of an optical table. */
#pragma once

#include "app/optics/readings.h"

struct figure {
	double value;	/* NaN where the readings do not give it */
	double least;	/* from part of the readings: the value cannot be lower. Else NaN. */
	char note[120]; /* the point that decides it, or what is missing */
};

void figures_compute(const struct readings *readings, uint32_t top_level,
		     struct figure figures[ITEM_COUNT]);

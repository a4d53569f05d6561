/* Where an oscilloscope's export keeps its time and its channels. */
#pragma once

#include "app/text/table.h"

#define LAYOUT_NO_COLUMN (TABLE_MAX_CELLS - 1)

struct trace_layout {
	size_t time, value; /* columns; `time` may be LAYOUT_NO_COLUMN */
	double seconds;	    /* in one unit of `time`, or between rows where there is none */
	size_t width;	    /* the most cells that a row may have */
	char channel[48];
};

/* Reads the rows above the data, and returns the first of the data. NULL with an error. */
const struct row *trace_layout_find(struct trace_layout *layout, struct table *table,
				    const char *channel, struct error *error);

/* One channel of an oscilloscope's export, as evenly spaced samples. */
#pragma once

#include "app/text/table.h"

#define TRACE_LIMIT_BYTES (2048 * MIB)
#define TRACE_MAX_SAMPLES 50000000

typedef struct trace {
	float *values; /* larger is brighter */
	size_t count;
	double rate_hz;
	char channel[48];
	bool inverted;
} Trace;

/* `channel` is a column's name, or a number from 1; NULL is the first. NULL with an error. */
struct trace *trace_read(struct table *table, const char *channel, bool invert,
			 struct error *error);
struct trace *trace_load(const char *path, const char *channel, bool invert, struct error *error);

void trace_destroy(struct trace *trace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Trace, trace_destroy)

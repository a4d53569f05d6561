/* A delivery of panels, and the decision on it.
 *
 * A serial counts once, with its newest pass or fail; an incomplete retest changes nothing. Major
 * and minor defects each have a sample: the first so many units that were decided.
 *
 * An unfinished `step` record that names the lot notes a failure in a unit under way. Until that
 * serial has a later pass or fail, the lot cannot be accepted. */
#pragma once

#include "app/records/records.h"

struct lot_terms {
	const char *name, *supplier, *order, *panel; /* all but the name may be NULL */
	uint32_t size;
	double aql_major, aql_minor;
	bool demo;
};

#define LOT_AQL_MAJOR 0.65
#define LOT_AQL_MINOR 1.5

/* These return the lot's record; NULL with an error. A name is used once. */
json_t *lot_create(struct records *records, const struct lot_terms *terms, struct error *error);
json_t *lot_find(struct records *records, const char *name, struct error *error);

/* The record with {decision: accept|reject|open, summary, sample_size, inspected, passed, failed,
 * incomplete, retests, yield_percent, failures: [{name, units}], unfinished_failures: [serial]},
 * and `defective` and `inspected` within `major` and `minor`. NULL with an error. */
json_t *lot_status(struct records *records, const json_t *lot, struct error *error);

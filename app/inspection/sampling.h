/* ISO 2859-1: general level II, normal inspection, single sampling. */
#pragma once

#include <stdint.h>

#include "app/text/document.h"

/* One more defective unit than `accept` rejects the lot. */
struct sampling {
	uint32_t sample_size, accept;
};

/* A sample as large as the lot is every unit. Refuses an AQL that the table lacks. */
bool sampling_find(uint32_t lot_size, double aql, struct sampling *sampling, struct error *error);

json_t *sampling_to_json(struct sampling sampling, double aql);

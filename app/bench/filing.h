/* Adds a result that came from a file to a unit's records. */
#pragma once

#include "app/records/records.h"

/* Stores `result`, which gains its id, as a record of this kind. `panel` may be NULL. */
bool filing_store(struct records *records, const char *kind, const char *serial, const char *panel,
		  const char *path, json_t *result, struct error *error);

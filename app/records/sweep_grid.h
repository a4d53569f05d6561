/* Reads a sweep record's points as a grid of H total against V total. */
#pragma once

#include "app/text/document.h"

/* One word for a point of the record: its verdict, what the operator said, or "not run". */
const char *sweep_grid_word(const json_t *point);

/* The totals that the grid points use, ascending; `key` is "htotal" or "vtotal". Of int64_t. */
GArray *sweep_grid_totals(const json_t *points, const char *key);

/* The grid point with these totals, or NULL. */
const json_t *sweep_grid_cell(const json_t *points, int64_t htotal, int64_t vtotal);

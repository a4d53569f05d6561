/* From the results of a unit's steps to its verdict. Pure data. */
#pragma once

#include "app/inspection/plan.h"

/* A step's result from the identity of bench_identity(), and from a mode record. A fault of the
 * source never fails a panel: it leaves the unit incomplete. */
json_t *unit_verdict_of_identity(const json_t *identity);
json_t *unit_verdict_of_mode(const json_t *mode, const struct plan *plan);

/* {verdict, reasons, faults, summary, steps, defects, defect_items}. `steps` has each step's
 * result, or null. A fault is "major: NAME" or "minor: NAME". */
json_t *unit_verdict_create(const struct plan *plan, const struct profile *profile, json_t *steps,
			    json_t *marks, const json_t *unrepeated, bool simulated);

/* The labels of the steps at which the unit record `earlier` failed, and which `plan` lacks. A
 * retest with any such `unrepeated` step cannot pass. */
json_t *unit_verdict_unrepeated(const json_t *earlier, const struct plan *plan);

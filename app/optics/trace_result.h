/* What a trace says: response times or flicker, a verdict, and enough of its course to draw it. */
#pragma once

#include "app/optics/judgement.h"
#include "app/optics/trace.h"

/* With `profile` NULL nothing is judged: the verdict is `unjudged`, or `incomplete` where the
 * trace has transitions but no usable one of each kind. `steady` is true where it gives flicker. */
json_t *trace_result_create(const struct trace *trace, const struct profile *profile);

/* Takes a result's response times as given values. */
void trace_result_give(const json_t *result, struct readings *readings);

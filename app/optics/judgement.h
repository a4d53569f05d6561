/* Readings against a datasheet's optical table. The result carries the limits it was judged by. */
#pragma once

#include "app/optics/readings.h"
#include "app/optics/verdict.h"
#include "app/panel/profile.h"

/* Sets of items, as bits. Response time and viewing angle need other instruments, so they hold no
 * verdict back unless they are asked for. */
#define ITEMS_FROM(first, end) ((UINT32_C(1) << (end)) - (UINT32_C(1) << (first)))
#define ITEMS_OF_METER ITEMS_FROM(0, ITEM_RESPONSE)
#define ITEMS_OF_TRACE ITEMS_FROM(ITEM_RESPONSE, ITEM_ANGLE_RIGHT)
#define ITEMS_OF_ANGLE ITEMS_FROM(ITEM_ANGLE_RIGHT, ITEM_COUNT)
#define ITEMS_ALL ITEMS_FROM(0, ITEM_COUNT)

/* {verdict, reasons, items, readings, map} with the `listed` items. It is incomplete while one of
 * the `needed` has a limit and no value, or while nothing at all has met a limit. `map` has the
 * uniformity points, with x and y as shares of the panel, and its `aspect`. */
json_t *judgement_create(const struct readings *readings, const struct profile *profile,
			 uint32_t listed, uint32_t needed);

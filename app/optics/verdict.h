/* One value against its limits, as an item of a record, and the verdict over several. */
#pragma once

#include "app/panel/range.h"

/* In rising order of weight. */
enum verdict {
	VERDICT_PASS,
	VERDICT_SIMULATED, /* would have passed, had it been real */
	VERDICT_INCOMPLETE,
	VERDICT_FAIL,
};

const char *verdict_name(enum verdict verdict);
enum status verdict_status(enum verdict verdict);

/* An object's `verdict`. Any word but these is incomplete. */
enum verdict verdict_of(const json_t *object);

/* Lowers the object's verdict to at least this one, and adds the reason to its `reasons`. */
void verdict_lower(json_t *object, enum verdict verdict, const char *format, ...)
	G_GNUC_PRINTF(3, 4);

/* {name, label, unit, value, min, typ, max, margin, verdict, note}. A value on the limit passes.
 * With no value it is not-measured, unless `least`, which it cannot be below, fails already. */
json_t *verdict_item(const struct item_info *info, struct range limits, double value, double least,
		     const char *note);

/* The item of this name in an object's `items`, or NULL. */
json_t *verdict_find_item(const json_t *object, const char *name);

bool verdict_item_is_limited(const json_t *item);

/* An item's value or margin, with digits enough to show on which side of the limit it lies. */
struct short_text verdict_item_number(const json_t *item, const char *key);

/* "min 255", "max 1.6", "0.283 to 0.343", "(typ 700)" or "-". */
struct short_text verdict_item_limit(const json_t *item);

/* The value with its unit. */
struct short_text verdict_item_value(const json_t *item);

/* False for an item with no value, no limit and no note, which a table leaves out. */
bool verdict_item_has_news(const json_t *item);

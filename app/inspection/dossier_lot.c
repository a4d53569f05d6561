#include "app/inspection/dossier.h"
#include "app/inspection/lot.h"
#include "app/optics/verdict.h"

struct roll {
	json_t *rows;	 /* by serial */
	json_t *spreads; /* by the item's name */
};

static json_t *values_of(const json_t *unit, json_t *spreads)
{
	const json_t *steps = json_object_get(unit, "steps");
	json_t *values = json_object();

	for (size_t i = 0; i < json_array_size(steps); i++) {
		const json_t *items = json_object_get(json_array_get(steps, i), "items");

		for (size_t j = 0; j < json_array_size(items); j++) {
			json_t *item = json_array_get(items, j);
			const char *name = document_get_text(item, "name");

			if (isnan(document_get_number(item, "value")))
				continue;
			json_object_set(values, name, json_object_get(item, "value"));
			if (document_get_flag(unit, "counts"))
				json_object_set_new(spreads, name, json_copy(item));
		}
	}
	return values;
}

static int standing(const json_t *unit)
{
	return document_get_flag(unit, "counts") ? 1 + (verdict_of(unit) != VERDICT_INCOMPLETE) : 0;
}

static bool enrol(json_t *unit, void *context)
{
	const struct roll *roll = context;
	g_autofree char *key = g_ascii_strdown(document_get_text(unit, "serial"), -1);
	json_t *earlier = json_object_get(roll->rows, key);
	const json_int_t attempts = document_get_whole(earlier, "attempts") + 1;
	const bool failed_before = document_get_flag(earlier, "failed_before") ||
				   (standing(earlier) && verdict_of(earlier) == VERDICT_FAIL);

	if (standing(unit) < standing(earlier)) {
		json_object_set_new(earlier, "attempts", json_integer(attempts));
		return true;
	}

	json_t *row = json_pack("{sI sb sb sb sb so}", "attempts", attempts, "failed_before",
				failed_before, "counts", document_get_flag(unit, "counts"),
				"simulated", document_get_flag(unit, "simulated"), "virtual",
				document_get_flag(unit, "virtual"), "values",
				values_of(unit, roll->spreads));

	for (const char *const *name =
		     (const char *const[]){ "serial", "panel", "lot", "id", "time", "station",
					    "verdict", "summary", "faults", NULL };
	     *name; name++)
		json_object_set(row, *name,
				json_object_get(unit, *name) ? json_object_get(unit, *name)
							     : json_null());
	json_object_set_new(
		row, "plan",
		document_text(document_get_text(json_object_get(unit, "plan"), "name")));
	json_object_set_new(roll->rows, key, row);
	return true;
}

static json_t *spread_of(json_t *item, const json_t *units)
{
	json_t *values = json_array();

	for (size_t i = 0; i < json_array_size(units); i++) {
		const json_t *unit = json_array_get(units, i);

		if (document_get_flag(unit, "counts"))
			json_array_append(values, json_object_get(json_object_get(unit, "values"),
								  document_get_text(item, "name")));
	}
	for (const char *const *key =
		     (const char *const[]){ "value", "margin", "verdict", "note", NULL };
	     *key; key++)
		json_object_del(item, *key);
	json_object_set_new(item, "values", values);
	return item;
}

json_t *dossier_of_lot(struct records *records, const char *name, struct error *error)
{
	json_auto_t *lot = lot_find(records, name, error);
	json_auto_t *dossier = lot ? lot_status(records, lot, error) : NULL;
	json_auto_t *rows = json_object();
	json_auto_t *items = json_object();
	const char *key = NULL;
	json_t *value = NULL;

	if (!dossier || !records_each(records, &(struct query){ .kind = "unit", .lot = name },
				      enrol, &(struct roll){ rows, items }, error))
		return NULL;

	json_t *units = json_array();
	json_t *spreads = json_array();

	json_object_foreach (rows, key, value)
		json_array_append(units, value);
	json_object_foreach (items, key, value)
		if (json_array_size(json_object_get(spread_of(value, units), "values")))
			json_array_append(spreads, value);
	json_object_update_new(dossier, json_pack("{so so}", "units", units, "spreads", spreads));
	return json_incref(dossier);
}

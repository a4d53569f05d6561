#include "app/inspection/dossier.h"

#include <string.h>

#include "app/optics/verdict.h"

#define LISTED_MODES 12

static bool is_simulated(const json_t *record)
{
	return document_get_flag(record, "simulated") || document_get_flag(record, "demo");
}

static bool is_real(const json_t *record)
{
	return !is_simulated(record) && !document_get_flag(record, "virtual");
}

static bool is_newer(const json_t *record, const json_t *than)
{
	return strcmp(document_get_text(record, "time"), document_get_text(than, "time")) > 0;
}

static int compare_times(const void *a, const void *b)
{
	return is_newer(*(json_t *const *)a, *(json_t *const *)b) -
	       is_newer(*(json_t *const *)b, *(json_t *const *)a);
}

/* The serial's results, oldest first. */
static json_t *find_history(struct records *records, const char *serial, struct error *error)
{
	static const char *const kinds[] = { "unit", "measurement", "trace", "touch" };
	json_auto_t *all = json_array();
	g_autoptr(GPtrArray) sorted = g_ptr_array_new();
	json_t *history = json_array();

	for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
		if (json_array_append_new(
			    all, records_list(records,
					      &(struct query){ .kind = kinds[i], .serial = serial },
					      error)) != 0) {
			json_decref(history);
			return NULL;
		}
	for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
		for (size_t j = 0; j < json_array_size(json_array_get(all, i)); j++)
			g_ptr_array_add(sorted, json_array_get(json_array_get(all, i), j));
	g_ptr_array_sort(sorted, compare_times);
	for (guint i = 0; i < sorted->len; i++)
		json_array_append(history, sorted->pdata[i]);
	return history;
}

static const char *part_of_step(const json_t *step)
{
	return json_object_get(step, "map")	    ? "optical"
	       : json_object_get(step, "plot")	    ? "trace"
	       : json_object_get(step, "errors_mm") ? "touch"
	       : json_object_get(step, "items")	    ? "angles"
						    : NULL;
}

/* An item's failure stands, by its name in `failures`, until a sound result passes that item. */
static void track_failures(json_t *failures, const json_t *part, const json_t *record)
{
	const json_t *items = json_object_get(part, "items");

	for (size_t i = 0; i < json_array_size(items); i++) {
		json_t *item = json_array_get(items, i);
		const char *name = document_get_text(item, "name");

		if (verdict_of(item) == VERDICT_FAIL)
			json_object_set_new(failures, name,
					    json_pack("{sO ss}", "item", item, "time",
						      document_get_text(record, "time")));
		else if (verdict_of(item) == VERDICT_PASS &&
			 verdict_of(part) != VERDICT_INCOMPLETE &&
			 verdict_of(record) != VERDICT_INCOMPLETE)
			json_object_del(failures, name);
	}
}

/* A record that was cut short, or a retest that stayed incomplete, hides no failure. */
static void take_record(json_t *parts, json_t *failures, json_t *record)
{
	const char *kind = document_get_text(record, "kind");
	const char *part = g_str_equal(kind, "measurement") ? "optical" : kind;
	const json_t *steps = json_object_get(record, "steps");

	track_failures(failures, record, record);
	for (size_t i = 0; i < json_array_size(steps); i++)
		track_failures(failures, json_array_get(steps, i), record);
	if (verdict_of(record) == VERDICT_INCOMPLETE &&
	    verdict_of(json_object_get(parts, part)) == VERDICT_FAIL)
		return;
	/* A capture of flicker does not replace one of the response. */
	if (document_get_flag(record, "steady"))
		part = "flicker";
	json_object_set(parts, part, record);
	for (size_t i = 0; i < json_array_size(steps); i++)
		if (part_of_step(json_array_get(steps, i)))
			json_object_set(parts, part_of_step(json_array_get(steps, i)),
					json_array_get(steps, i));
}

static void merge_items(json_t *dossier, const json_t *part)
{
	const json_t *items = json_object_get(part, "items");

	for (size_t i = 0; i < json_array_size(items); i++) {
		json_t *item = json_array_get(items, i);
		json_t *known = verdict_find_item(dossier, document_get_text(item, "name"));

		if (!known)
			json_array_append_new(json_object_get(dossier, "items"), json_copy(item));
		else if (!document_is(item, "verdict", "not-measured") &&
			 !document_is(known, "verdict", "fail"))
			json_object_update(known, item);
	}
}

/* A step's part has no time of its own, and has spoken through its unit. */
static void weigh(json_t *dossier, const json_t *record, const char *name)
{
	const json_t *reasons = json_object_get(record, "reasons");

	if (!json_object_get(record, "time"))
		return;
	for (size_t i = 0; i < json_array_size(reasons); i++)
		verdict_lower(dossier, verdict_of(record), "%s",
			      json_string_value(json_array_get(reasons, i)));
	if (!json_array_size(reasons) && verdict_of(record) != VERDICT_PASS)
		verdict_lower(dossier, verdict_of(record), "%s of %.10s %s", name,
			      document_get_text(record, "time"),
			      document_is(record, "verdict", "unjudged")
				      ? "was not judged: no panel was named"
				      : "was interrupted");
	if (is_simulated(record))
		json_object_set_new(dossier, "simulated", json_true());
	if (document_get_flag(record, "virtual"))
		json_object_set_new(dossier, "virtual", json_true());
	if (!*document_get_text(dossier, "panel"))
		json_object_set_new(dossier, "panel",
				    document_text(document_get_text(record, "panel")));
	else if (*document_get_text(record, "panel") &&
		 !document_is(dossier, "panel", document_get_text(record, "panel")))
		verdict_lower(dossier, VERDICT_INCOMPLETE, "%s was judged as another model, %s",
			      name, document_get_text(record, "panel"));
}

static void uphold(json_t *dossier, json_t *failures)
{
	const bool said = verdict_of(dossier) == VERDICT_FAIL;
	const char *name = NULL;
	json_t *failure = NULL;

	json_object_foreach (failures, name, failure) {
		json_t *item = json_object_get(failure, "item");
		json_t *known = verdict_find_item(dossier, name);

		if (said && verdict_of(known) == VERDICT_FAIL)
			continue;
		if (known)
			json_object_update(known, item);
		else
			json_array_append_new(json_object_get(dossier, "items"), json_copy(item));
		verdict_lower(dossier, VERDICT_FAIL, "%s failed on %.10s, and has not passed since",
			      document_get_text(item, "label"), document_get_text(failure, "time"));
	}
}

static void conclude(json_t *dossier, json_t *failures, const json_t *mode)
{
	static const char *const parts[][2] = { { "unit", "The inspection" },
						{ "optical", "The measurement" },
						{ "trace", "The trace" },
						{ "angles", "" },
						{ "touch", "The touch test" } };
	const json_t *unit = json_object_get(dossier, "unit");

	for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
		weigh(dossier, json_object_get(dossier, parts[i][0]), parts[i][1]);
		merge_items(dossier, json_object_get(dossier, parts[i][0]));
	}
	uphold(dossier, failures);
	if (verdict_of(dossier) == VERDICT_PASS &&
	    document_get_flag(json_object_get(json_object_get(dossier, "optical"), "warm_up"),
			      "skipped"))
		verdict_lower(dossier, VERDICT_PASS, "The warm-up was skipped");
	if (!unit && !json_object_get(dossier, "optical"))
		verdict_lower(dossier, VERDICT_INCOMPLETE,
			      "The unit was neither inspected nor measured");
	if (!*document_get_text(dossier, "panel"))
		json_object_set_new(dossier, "panel",
				    document_text(document_get_text(mode, "panel")));
	if (!json_array_size(json_object_get(dossier, "history")) &&
	    document_get_flag(mode, "virtual"))
		json_object_set_new(dossier, "virtual", json_true());
	json_object_set_new(
		dossier, "scope",
		unit ? document_format("Inspected by plan %s",
				       document_get_text(json_object_get(unit, "plan"), "name"))
		     : json_string("Measurements alone; no visual inspection"));
}

json_t *dossier_of_serial(struct records *records, const char *serial, struct error *error)
{
	json_auto_t *history = find_history(records, serial, error);
	json_auto_t *modes = records_list(
		records,
		&(struct query){ .kind = "mode", .serial = serial, .newest = LISTED_MODES }, error);
	json_auto_t *failures = json_object();
	bool any_real = false;

	if (!history || !modes)
		return NULL;
	if (!json_array_size(history) && !json_array_size(modes)) {
		error_set(error, STATUS_BAD_INPUT,
			  "nothing is recorded of serial %.100s\n`panelbench log --kind unit` "
			  "lists the units.",
			  serial);
		return NULL;
	}

	json_t *rows = json_array();
	json_t *dossier =
		json_pack("{so sn ss s[] sb sb s[] sO so}", "serial", document_text(serial),
			  "panel", "verdict", verdict_name(VERDICT_PASS), "reasons", "simulated",
			  false, "virtual", false, "items", "modes", modes, "history", rows);

	for (size_t i = 0; i < json_array_size(history); i++)
		any_real |= is_real(json_array_get(history, i));
	for (size_t i = 0; i < json_array_size(history); i++) {
		json_t *record = json_array_get(history, i);

		if (is_real(record) || !any_real)
			take_record(dossier, failures, record);
		json_array_append_new(rows,
				      json_pack("{ss ss ss ss ss so sb}", "id",
						document_get_text(record, "id"), "time",
						document_get_text(record, "time"), "station",
						document_get_text(record, "station"), "kind",
						document_get_text(record, "kind"), "verdict",
						document_get_text(record, "verdict"), "summary",
						document_text(document_get_text(record, "summary")),
						"real", is_real(record)));
	}
	conclude(dossier, failures, json_array_get(modes, json_array_size(modes) - 1));
	return dossier;
}

json_t *dossier_of_sweep(struct records *records, const char *which, const char *serial,
			 struct error *error)
{
	json_auto_t *sweeps =
		records_list(records, &(struct query){ .kind = "sweep", .serial = serial }, error);

	for (size_t i = json_array_size(sweeps); i-- > 0;)
		if (g_ascii_strcasecmp(which, "last") == 0 ||
		    g_str_has_prefix(document_get_text(json_array_get(sweeps, i), "id"), which))
			return json_incref(json_array_get(sweeps, i));
	if (sweeps)
		error_set(error, STATUS_BAD_INPUT,
			  "no such sweep is recorded\n`panelbench log --kind sweep --csv` lists "
			  "their ids.");
	return NULL;
}

#include "app/inspection/lot.h"

#include <math.h>
#include <string.h>

#include "app/bench/bench.h"
#include "app/inspection/sampling.h"
#include "app/text/words.h"

#define SUGGESTED_LOTS 500

static const char *const grades[] = { "major", "minor" };

/* A unit that failed. */
struct reject {
	uint64_t decided;
	bool has[G_N_ELEMENTS(grades)];
};

struct tally {
	/* The serial under way: */
	GString *serial, *faults;
	uint64_t decided; /* when it first had a pass or a fail; 0 while it has none */
	bool failed;

	GArray *times, *rejects;
	json_t *failures;   /* by name, how many units */
	json_t *unfinished; /* by serial in lower case, the note of a failure that no verdict
			       followed */
	json_int_t incomplete, retests;
};

json_t *lot_create(struct records *records, const struct lot_terms *terms, struct error *error)
{
	struct sampling major;
	struct sampling minor;
	char name[SERIAL_SIZE];
	json_auto_t *lot = NULL;

	if (!bench_clean_serial(terms->name, name, error) ||
	    (!*name && !error_input(error, "a lot needs a name")) ||
	    !sampling_find(terms->size, terms->aql_major, &major, error) ||
	    !sampling_find(terms->size, terms->aql_minor, &minor, error) ||
	    !records_newest(records, (struct query){ .kind = "lot", .lot = name }, &lot, error))
		return NULL;
	if (lot) {
		error_set(
			error, STATUS_BAD_INPUT,
			"lot %s exists already, and a record is never edited\nChoose another name.",
			name);
		return NULL;
	}
	lot = json_pack("{ss so so so sI so so sb so}", "lot", name, "supplier",
			document_text(terms->supplier), "order", document_text(terms->order),
			"panel", document_text(terms->panel), "size", (json_int_t)terms->size,
			"major", sampling_to_json(major, terms->aql_major), "minor",
			sampling_to_json(minor, terms->aql_minor), "demo", terms->demo, "summary",
			document_format("%u panels", terms->size));
	return records_add(records, "lot", lot, error) ? json_incref(lot) : NULL;
}

static bool suggest(json_t *lot, void *suggestion)
{
	suggestion_offer(suggestion, document_get_text(lot, "lot"));
	return true;
}

json_t *lot_find(struct records *records, const char *name, struct error *error)
{
	struct suggestion suggestion = { .typed = name };
	json_t *lot = NULL;

	if (!records_newest(records, (struct query){ .kind = "lot", .lot = name }, &lot, error) ||
	    lot)
		return lot;
	if (records_each(records, &(struct query){ .kind = "lot", .newest = SUGGESTED_LOTS },
			 suggest, &suggestion, error))
		error_set(error, STATUS_BAD_INPUT,
			  "there is no lot %.100s\n%s`panelbench lot create NAME --size N` starts "
			  "one.",
			  name, suggestion.text);
	return NULL;
}

static void close_serial(struct tally *tally)
{
	tally->incomplete += tally->serial->len && !tally->decided;
	if (tally->decided)
		g_array_append_val(tally->times, tally->decided);
	if (!tally->failed)
		return;

	g_auto(GStrv) names = g_strsplit(tally->faults->str, "\n", -1);
	struct reject reject = { tally->decided, { false, false } };

	for (char **name = names; *name && **name; name++) {
		reject.has[g_str_has_prefix(*name, "minor")] = true;
		json_object_set_new(tally->failures, *name,
				    json_integer(document_get_whole(tally->failures, *name) + 1));
	}
	reject.has[0] |= !reject.has[1];
	g_array_append_val(tally->rejects, reject);
}

/* The digits from the year's last two to a hundredth of a millisecond, which sort as the times do.
 */
static uint64_t time_order(const char *time)
{
	uint64_t digits = 1;

	for (size_t i = 0; time[i] && i < strlen("2026-03-01T14:30:00.00000"); i++)
		if (i >= 2 && g_ascii_isdigit(time[i]))
			digits = digits * 10 + (uint64_t)(time[i] - '0');
	return digits;
}

static bool note_failure(json_t *note, void *unfinished)
{
	g_autofree char *key = g_ascii_strdown(document_get_text(note, "serial"), -1);

	json_object_set_new(unfinished, key,
			    json_pack("{ss ss}", "serial", document_get_text(note, "serial"),
				      "time", document_get_text(note, "time")));
	return true;
}

static void count_outcome(const struct tallied *row, void *context)
{
	struct tally *tally = context;

	if (g_ascii_strcasecmp(row->serial, tally->serial->str) == 0) {
		tally->retests++;
	} else {
		close_serial(tally);
		g_string_assign(tally->serial, row->serial);
		tally->decided = 0;
		tally->failed = false;
	}
	if (strcmp(row->verdict, "incomplete") == 0)
		return;
	if (json_object_size(tally->unfinished)) {
		g_autofree char *key = g_ascii_strdown(row->serial, -1);

		if (strcmp(document_get_text(json_object_get(tally->unfinished, key), "time"),
			   row->time) <= 0)
			json_object_del(tally->unfinished, key);
	}
	tally->decided = tally->decided ? tally->decided : time_order(row->time);
	tally->failed = strcmp(row->verdict, "fail") == 0;
	if (tally->failed)
		g_string_assign(tally->faults, row->faults);
}

static int compare_times(const void *a, const void *b)
{
	return (*(const uint64_t *)a > *(const uint64_t *)b) -
	       (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* Adds the counts to one grade's sampling, and returns its decision. */
static const char *decide(json_t *sampling, size_t grade, const struct tally *tally)
{
	const int64_t wanted = MAX(document_get_whole(sampling, "sample_size"), 1);
	const int64_t accept = document_get_whole(sampling, "accept");
	const int64_t inspected = MIN((int64_t)tally->times->len, wanted);
	int64_t defective = 0;

	for (guint i = 0; i < tally->rejects->len; i++) {
		const struct reject *reject = &g_array_index(tally->rejects, struct reject, i);

		defective +=
			reject->has[grade] &&
			reject->decided <= g_array_index(tally->times, uint64_t, inspected - 1);
	}

	const char *decision = defective > accept			  ? "reject"
			       : defective + wanted - inspected <= accept ? "accept"
									  : "open";

	json_object_update_new(sampling,
			       json_pack("{sI sI ss}", "inspected", (json_int_t)inspected,
					 "defective", (json_int_t)defective, "decision", decision));
	return decision;
}

/* The commonest first. */
static json_t *rank(json_t *failures)
{
	json_t *list = json_array();
	const char *name = NULL;
	json_t *units = NULL;

	json_object_foreach (failures, name, units) {
		size_t i = 0;

		while (document_get_whole(json_array_get(list, i), "units") >=
		       json_integer_value(units))
			i++;
		json_array_insert_new(list, i, json_pack("{ss sO}", "name", name, "units", units));
	}
	return list;
}

static json_t *describe(const json_t *lot, const struct tally *tally)
{
	json_t *status = json_deep_copy(lot);
	json_t *major = json_object_get(status, grades[0]);
	json_t *minor = json_object_get(status, grades[1]);
	const char *of_major = decide(major, 0, tally);
	const char *of_minor = decide(minor, 1, tally);
	const bool accepted = g_str_equal(of_major, "accept") && g_str_equal(of_minor, "accept") &&
			      !json_object_size(tally->unfinished);
	const char *decision = g_str_equal(of_major, "reject") || g_str_equal(of_minor, "reject")
				       ? "reject"
			       : accepted ? "accept"
					  : "open";
	json_t *serials = json_array();
	const char *key = NULL;
	json_t *note = NULL;

	json_object_foreach (tally->unfinished, key, note)
		json_array_append(serials, json_object_get(note, "serial"));
	json_object_set_new(status, "unfinished_failures", serials);

	g_autofree char *awaited =
		json_array_size(serials) && g_str_equal(decision, "open")
			? g_strdup_printf(" Finish %.60s, which was left with a failure.",
					  json_string_value(json_array_get(serials, 0)))
			: g_strdup("");
	const json_int_t wanted = MAX(document_get_whole(major, "sample_size"),
				      document_get_whole(minor, "sample_size"));
	const json_int_t inspected = tally->times->len;
	const json_int_t passed = inspected - tally->rejects->len;

	json_object_update_new(
		status,
		json_pack("{ss so sI sI sI sI sI sI so so}", "decision", decision, "summary",
			  document_format("Lot %s: %lld of %lld inspected, %s.%s",
					  document_get_text(lot, "lot"), inspected, wanted,
					  g_str_equal(decision, "open")	    ? "undecided"
					  : g_str_equal(decision, "accept") ? "ACCEPT"
									    : "REJECT",
					  awaited),
			  "sample_size", wanted, "inspected", inspected, "passed", passed, "failed",
			  inspected - passed, "incomplete", tally->incomplete, "retests",
			  tally->retests, "yield_percent",
			  document_number(inspected ? 100.0 * (double)passed / (double)inspected
						    : NAN),
			  "failures", rank(tally->failures)));
	return status;
}

json_t *lot_status(struct records *records, const json_t *lot, struct error *error)
{
	g_autoptr(GString) serial = g_string_new(NULL);
	g_autoptr(GString) faults = g_string_new(NULL);
	g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(uint64_t));
	g_autoptr(GArray) rejects = g_array_new(FALSE, FALSE, sizeof(struct reject));
	json_auto_t *failures = json_object();
	json_auto_t *unfinished = json_object();
	const char *name = document_get_text(lot, "lot");
	struct tally tally = { serial,
			       faults,
			       .times = times,
			       .rejects = rejects,
			       .failures = failures,
			       .unfinished = unfinished };

	if (!records_each(records,
			  &(struct query){ .kind = "step", .lot = name, .unfinished = true },
			  note_failure, unfinished, error) ||
	    !records_tally(records, name, count_outcome, &tally, error))
		return NULL;
	close_serial(&tally);
	g_array_sort(times, compare_times);
	return describe(lot, &tally);
}

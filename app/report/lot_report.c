#include "app/optics/verdict.h"
#include "app/report/charts.h"
#include "app/report/report.h"
#include "app/text/csv.h"

#define SPREAD_HEIGHT 112
#define SPREADS_ACROSS 3

static struct short_text count_of(const json_t *object, const char *key)
{
	struct short_text out;

	g_snprintf(out.text, sizeof(out.text), "%.10g", document_get_number(object, key));
	return out;
}

static void write_sampling(struct page *page, const json_t *lot)
{
	static const struct column columns[] = {
		{ "Defects", 0.17, ALIGN_LEFT, false },
		{ "AQL", 0.09, ALIGN_RIGHT, false },
		{ "Sample", 0.11, ALIGN_RIGHT, false },
		{ "Inspected", 0.12, ALIGN_RIGHT, false },
		{ "Defective", 0.12, ALIGN_RIGHT, false },
		{ "Accept at", 0.12, ALIGN_RIGHT, false },
		{ "Reject at", 0.12, ALIGN_RIGHT, false },
		{ "Decision", 0.15, ALIGN_LEFT, true },
		{ 0 },
	};

	page_heading(page, "Sampling", 60);
	page_table(page, columns);
	for (const char *const *grade = (const char *const[]){ "major", "minor", NULL }; *grade;
	     grade++) {
		const json_t *row = json_object_get(lot, *grade);

		page_row(page, (const char *const[]){ *grade, count_of(row, "aql").text,
						      count_of(row, "sample_size").text,
						      count_of(row, "inspected").text,
						      count_of(row, "defective").text,
						      count_of(row, "accept").text,
						      count_of(row, "reject").text,
						      document_get_text(row, "decision") });
	}
	page_paragraph(
		page,
		"ISO 2859-1, general level II, normal inspection, single sampling. Dots, mura "
		"and scratches are minor; all else is major. A serial counts once, with its "
		"newest pass or fail.");
}

static void write_failures(struct page *page, const json_t *failures)
{
	static const struct column columns[] = { { "Units", 0.1, ALIGN_RIGHT, false },
						 { "Failure", 0.9, ALIGN_LEFT, false },
						 { 0 } };

	page_heading(page, "Commonest failures", 48);
	page_table(page, columns);
	for (size_t i = 0; i < json_array_size(failures); i++)
		page_row(page, (const char *const[]){
				       count_of(json_array_get(failures, i), "units").text,
				       document_get_text(json_array_get(failures, i), "name") });
}

static void write_spreads(struct page *page, const json_t *spreads)
{
	struct rect row = { 0 };

	page_heading(page, "Measured values: units by value", SPREAD_HEIGHT);
	for (size_t i = 0; i < json_array_size(spreads); i++) {
		const json_t *item = json_array_get(spreads, i);
		const char *unit = document_get_text(item, "unit");
		g_autofree char *caption = g_strdup_printf(
			"%s%s%s (n = %zu)", document_get_text(item, "label"), *unit ? ", " : "",
			g_str_equal(unit, "cd/m2") ? "cd/m\u00b2" : unit,
			json_array_size(json_object_get(item, "values")));

		if (i % SPREADS_ACROSS == 0)
			row = page_take(page, SPREAD_HEIGHT);

		const struct rect cell = rect_take_left(&row, page->rest.width / SPREADS_ACROSS, 0);

		spread_chart_draw(&page->ink, page_caption(page, rect_inset(cell, 2, 3), caption),
				  item);
	}
}

static void write_units(struct page *page, const json_t *units)
{
	static const struct column columns[] = {
		{ "Serial", 0.21, ALIGN_LEFT, false },
		{ "Time", 0.2, ALIGN_LEFT, false },
		{ "Verdict", 0.15, ALIGN_LEFT, true },
		{ "Remarks", 0.44, ALIGN_LEFT, false },
		{ 0 },
	};

	page_heading(page, "Units", 48);
	page_table(page, columns);
	for (size_t i = 0; i < json_array_size(units); i++) {
		const json_t *unit = json_array_get(units, i);
		g_autofree char *remarks = g_strconcat(
			document_get_flag(unit, "counts")      ? ""
			: document_get_flag(unit, "simulated") ? "Simulated, not counted. "
			: document_get_flag(unit, "virtual")   ? "Virtual driver, not counted. "
							       : "Interrupted. ",
			document_get_flag(unit, "failed_before")   ? "Retest; it had failed. "
			: document_get_whole(unit, "attempts") > 1 ? "Retested. "
								   : "",
			document_get_text(unit, "summary"), NULL);

		page_row(page,
			 (const char *const[]){ document_get_text(unit, "serial"),
						page_time(document_get_text(unit, "time")).text,
						document_get_text(unit, "verdict"), remarks });
	}
}

/* Each different text that the counted units have for a key. */
static char *distinct(const json_t *units, const char *key)
{
	g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	GString *list = g_string_new(NULL);

	for (size_t i = 0; i < json_array_size(units); i++) {
		const char *text = document_get_text(json_array_get(units, i), key);

		if (document_get_flag(json_array_get(units, i), "counts") &&
		    g_hash_table_add(seen, g_strdup(text)))
			g_string_append_printf(list, "%s%s", list->len ? ", " : "", text);
	}
	return g_string_free(list, FALSE);
}

/* What a signer should know before trusting the decision. */
static json_t *cautions_of(const json_t *lot)
{
	const json_t *units = json_object_get(lot, "units");
	const json_t *unfinished = json_object_get(lot, "unfinished_failures");
	json_t *cautions = json_array();
	size_t cleared = 0;

	for (size_t i = 0; i < json_array_size(units); i++)
		cleared += document_get_flag(json_array_get(units, i), "failed_before") &&
			   verdict_of(json_array_get(units, i)) == VERDICT_PASS;
	if (cleared)
		json_array_append_new(
			cautions,
			document_format(
				"Units that failed, then passed a retest and count as good: %zu",
				cleared));
	for (size_t i = 0; i < json_array_size(unfinished); i++)
		json_array_append_new(
			cautions,
			document_format("%s was left unfinished with a failure",
					json_string_value(json_array_get(unfinished, i))));
	return cautions;
}

static void write_pages(struct page *page, const json_t *lot)
{
	const json_t *units = json_object_get(lot, "units");
	const char *panel = document_get_text(lot, "panel");
	g_autofree char *models = distinct(units, "panel");
	g_autofree char *plans = distinct(units, "plan");
	g_autofree char *stations = distinct(units, "station");
	json_auto_t *cautions = cautions_of(lot);
	g_autofree char *subject = g_strconcat("Lot ", document_get_text(lot, "lot"), NULL);
	g_autofree char *scope =
		g_strdup_printf("%s of a sample of %s inspected", count_of(lot, "inspected").text,
				count_of(lot, "sample_size").text);

	page_banner(page, document_get_text(lot, "decision"), subject, scope, cautions);
	page_heading(page, "Delivery", 40);
	page_fact(page, "Supplier", "%s", document_get_text(lot, "supplier"));
	page_fact(page, "Order", "%s", document_get_text(lot, "order"));
	page_fact(page, "Model", "%s", *panel ? panel : models);
	page_fact(page, "Lot size", "%s", count_of(lot, "size").text);
	page_fact(page, "Plan", "%s", plans);
	page_fact(page, "Station", "%s", stations);
	page_fact(page, "Opened", "%s", page_time(document_get_text(lot, "time")).text);
	if (document_get_whole(lot, "inspected"))
		page_fact(page, "Yield", "%.1f %%: %s passed, %s failed",
			  document_get_number(lot, "yield_percent"), count_of(lot, "passed").text,
			  count_of(lot, "failed").text);
	page_fact(page, "Incomplete", "%s", count_of(lot, "incomplete").text);
	page_fact(page, "Retests", "%s", count_of(lot, "retests").text);
	write_sampling(page, lot);
	if (json_array_size(json_object_get(lot, "failures")))
		write_failures(page, json_object_get(lot, "failures"));
	if (json_array_size(json_object_get(lot, "spreads")))
		write_spreads(page, json_object_get(lot, "spreads"));
	if (json_array_size(units))
		write_units(page, units);
	page_signatures(page);
}

/* A row for each unit, and a column for each measured item. */
static void tabulate(GString *csv, const json_t *lot)
{
	static const char *const fixed[] = { "lot",	"serial",   "panel",  "time",
					     "station", "verdict",  "counts", "simulated",
					     "virtual", "attempts", "faults", "summary" };
	const json_t *spreads = json_object_get(lot, "spreads");
	const json_t *units = json_object_get(lot, "units");
	g_autofree const char **keys =
		g_new0(const char *, G_N_ELEMENTS(fixed) + json_array_size(spreads) + 1);

	memcpy(keys, fixed, sizeof(fixed));
	for (size_t i = 0; i < json_array_size(spreads); i++)
		keys[G_N_ELEMENTS(fixed) + i] =
			document_get_text(json_array_get(spreads, i), "name");
	csv_append_row(csv, keys, NULL);
	for (size_t i = 0; i < json_array_size(units); i++) {
		json_auto_t *row = json_copy(json_array_get(units, i));

		json_object_update_missing(row, json_object_get(row, "values"));
		csv_append_row(csv, keys, row);
	}
}

const struct report_kind report_of_lot = { "lot", "Lot report", "lot", write_pages, tabulate };

#include "app/optics/verdict.h"
#include "app/report/charts.h"
#include "app/report/report.h"
#include "app/report/trace_chart.h"
#include "app/text/csv.h"

#define CHART_HEIGHT 196
#define TRACE_HEIGHT 132

static char *join(const json_t *texts, const char *between)
{
	GString *joined = g_string_new(NULL);

	for (size_t i = 0; i < json_array_size(texts); i++)
		g_string_append_printf(joined, "%s%s", i ? between : "",
				       json_string_value(json_array_get(texts, i)));
	return g_string_free(joined, FALSE);
}

/* The record that says most of where and when. */
static const json_t *leading_record(const json_t *dossier)
{
	for (const char *const *part =
		     (const char *const[]){ "unit", "optical", "touch", "trace", "flicker", NULL };
	     *part; part++)
		if (json_object_get(dossier, *part))
			return json_object_get(dossier, *part);
	return json_array_get(json_object_get(dossier, "modes"), 0);
}

static void write_identity(struct page *page, const json_t *dossier)
{
	const json_t *record = leading_record(dossier);
	const json_t *first_step = json_array_get(json_object_get(record, "steps"), 0);
	const json_t *identity = json_object_get(first_step ? first_step : record, "identity");
	const char *part = document_get_text(identity, "part");
	g_autofree char *findings = join(json_object_get(identity, "findings"), "; ");

	page_heading(page, "Identity", 40);
	page_fact(page, "Serial", "%s", document_get_text(dossier, "serial"));
	page_fact(page, "Model", "%s", document_get_text(dossier, "panel"));
	page_fact(page, "Lot", "%s", document_get_text(record, "lot"));
	page_fact(page, "Description", "%s", document_get_text(record, "model"));
	page_fact(page, "EDID", "%s%s%s%s", document_get_text(identity, "manufacturer"),
		  *part ? " " : "", part,
		  document_get_flag(identity, "confirmed")	 ? ", confirmed"
		  : *document_get_text(identity, "manufacturer") ? ", unconfirmed"
								 : "not read");
	if (*part)
		page_fact(page, "EDID findings", "%s", findings);
	page_fact(page, "Record", "%s", document_get_text(record, "id"));
	page_fact(page, "Retest of", "%s", document_get_text(record, "retest_of"));
}

static void write_warm_up(struct page *page, const json_t *optical)
{
	const json_t *warm_up = json_object_get(optical, "warm_up");
	const double lit_s = document_get_number(warm_up, "lit_s");
	const double datasheet_s = document_get_number(warm_up, "datasheet_s");

	if (!warm_up)
		page_fact(page, "Warm-up", "%s", optical ? "not recorded" : "");
	else
		page_fact(page, "Warm-up", "%s%.1f of the datasheet's %.0f min",
			  document_get_flag(warm_up, "skipped") ? "SKIPPED: "
			  : lit_s < datasheet_s			? "SHORT: "
								: "",
			  lit_s / 60, datasheet_s / 60);
}

static void write_conditions(struct page *page, const json_t *dossier)
{
	const json_t *record = leading_record(dossier);
	const json_t *optical = json_object_get(dossier, "optical");
	json_t *settings = json_object_get(json_object_get(optical, "settings") ? optical : record,
					   "settings");
	g_autoptr(GString) listed = g_string_new(NULL);
	const char *key = NULL;
	json_t *value = NULL;

	json_object_foreach (settings, key, value)
		if (json_is_string(value))
			g_string_append_printf(listed, "%s%s %s", listed->len ? "; " : "", key,
					       json_string_value(value));
		else
			g_string_append_printf(listed, "%s%s %.10g", listed->len ? "; " : "", key,
					       json_number_value(value));
	page_heading(page, "Conditions", 40);
	page_fact(page, "Time", "%s", page_time(document_get_text(record, "time")).text);
	page_fact(page, "Station", "%s", document_get_text(record, "station"));
	if (document_is(record, "backend", "kms"))
		page_fact(page, "Source", "%s on %s", document_get_text(record, "connector"),
			  document_get_text(record, "driver"));
	else if (*document_get_text(record, "backend"))
		page_fact(page, "Source", "%s; the timing was not tested",
			  document_get_text(record, "backend"));
	page_fact(page, "Settings", "%s", listed->str);
	page_fact(page, "Meter", "%s", document_get_text(optical, "meter"));
	page_fact(page, "Readings from", "%s", document_get_text(optical, "file"));
	write_warm_up(page, optical);
	page_fact(page, "Trace from", "%s",
		  document_get_text(json_object_get(dossier, "trace"), "file"));
}

static void write_items(struct page *page, const json_t *items)
{
	static const struct column columns[] = {
		{ "Item", 0.24, ALIGN_LEFT, false },
		{ "Value", 0.13, ALIGN_RIGHT, false },
		{ "Limit", 0.145, ALIGN_RIGHT, false },
		{ "Margin", 0.095, ALIGN_RIGHT, false },
		{ "Verdict", 0.14, ALIGN_LEFT, true },
		{ "Note", 0.25, ALIGN_LEFT, false },
		{ 0 },
	};

	page_table(page, columns);
	for (size_t i = 0; i < json_array_size(items); i++) {
		const json_t *item = json_array_get(items, i);

		if (verdict_item_has_news(item))
			page_row(page,
				 (const char *const[]){ document_get_text(item, "label"),
							verdict_item_value(item).text,
							verdict_item_limit(item).text,
							verdict_item_number(item, "margin").text,
							document_get_text(item, "verdict"),
							document_get_text(item, "note") });
	}
}

static void write_steps(struct page *page, const json_t *steps)
{
	static const struct column columns[] = { { "Step", 0.3, ALIGN_LEFT, false },
						 { "Result", 0.17, ALIGN_LEFT, true },
						 { "Remarks", 0.53, ALIGN_LEFT, false },
						 { 0 } };

	page_heading(page, "Inspection steps", 48);
	page_table(page, columns);
	for (size_t i = 0; i < json_array_size(steps); i++) {
		const json_t *step = json_array_get(steps, i);
		g_autofree char *reasons = join(json_object_get(step, "reasons"), ". ");

		if (json_is_object(step))
			page_row(page, (const char *const[]){ document_get_text(step, "label"),
							      document_get_text(step, "verdict"),
							      reasons });
	}
}

static void write_defects(struct page *page, const json_t *unit)
{
	static const struct column columns[] = {
		{ "No.", 0.06, ALIGN_RIGHT, false },
		{ "Kind", 0.13, ALIGN_LEFT, false },
		{ "x, y", 0.13, ALIGN_LEFT, false },
		{ "Colour", 0.1, ALIGN_LEFT, false },
		{ "Seen on", 0.17, ALIGN_LEFT, false },
		{ "Note", 0.41, ALIGN_LEFT, false },
		{ 0 },
	};
	const json_t *marks = json_object_get(unit, "defects");
	const char *class = document_get_text(json_object_get(unit, "plan"), "iso_class");

	page_heading(page, "Defects", 90);
	write_items(page, json_object_get(unit, "defect_items"));
	if (*class)
		page_paragraph(
			page,
			"ISO 9241-307 class %s, scaled to this panel's pixels and not rounded.",
			class);
	if (!json_array_size(marks))
		return;
	defect_chart_draw(&page->ink, rect_inset(page_take(page, 150), 0, 10), unit);
	page_table(page, columns);
	for (size_t i = 0; i < json_array_size(marks); i++) {
		const json_t *mark = json_array_get(marks, i);
		g_autofree char *number = g_strdup_printf("%zu", i + 1);
		g_autofree char *place =
			g_strdup_printf("%.0f, %.0f", document_get_number(mark, "x"),
					document_get_number(mark, "y"));

		page_row(page, (const char *const[]){ number, document_get_text(mark, "kind"),
						      place, document_get_text(mark, "colour"),
						      document_get_text(mark, "pattern"),
						      document_get_text(mark, "note") });
	}
}

static void write_charts(struct page *page, const json_t *dossier)
{
	const json_t *optical = json_object_get(dossier, "optical");

	if (json_array_size(json_object_get(optical, "readings"))) {
		struct rect row = rect_inset(page_take(page, CHART_HEIGHT + 16), 0, 8);

		uniformity_chart_draw(
			&page->ink,
			page_caption(page, rect_take_left(&row, row.width * 0.58, 14),
				     "Luminance, cd/m\u00b2 (interpolated between the points)"),
			optical);
		colour_chart_draw(&page->ink,
				  page_caption(page, row, "CIE 1931 x, y, with the limit boxes"),
				  optical);
	}
	for (const char *const *part = (const char *const[]){ "trace", "flicker", NULL }; *part;
	     part++) {
		const json_t *trace = json_object_get(dossier, *part);
		g_autofree char *findings = join(json_object_get(trace, "findings"), " ");

		if (trace)
			trace_chart_draw(
				&page->ink,
				page_caption(page,
					     rect_inset(page_take(page, TRACE_HEIGHT + 16), 0, 8),
					     **part == 't' ? "Response, 10 to 90 %" : "Flicker"),
				trace);
		if (*findings)
			page_paragraph(page, "%s", findings);
	}
}

static void write_history(struct page *page, const json_t *history)
{
	static const struct column columns[] = {
		{ "Time", 0.2, ALIGN_LEFT, false },	{ "Station", 0.14, ALIGN_LEFT, false },
		{ "Kind", 0.19, ALIGN_LEFT, false },	{ "Verdict", 0.15, ALIGN_LEFT, true },
		{ "Remarks", 0.32, ALIGN_LEFT, false }, { 0 },
	};

	page_heading(page, "All results of this serial", 48);
	page_table(page, columns);
	for (size_t i = 0; i < json_array_size(history); i++) {
		const json_t *row = json_array_get(history, i);
		g_autofree char *kind =
			g_strconcat(document_get_text(row, "kind"),
				    document_get_flag(row, "real") ? "" : " (not real)", NULL);

		page_row(page,
			 (const char *const[]){ page_time(document_get_text(row, "time")).text,
						document_get_text(row, "station"), kind,
						document_get_text(row, "verdict"),
						document_get_text(row, "summary") });
	}
}

static void write_pages(struct page *page, const json_t *dossier)
{
	const json_t *unit = json_object_get(dossier, "unit");
	const json_t *modes = json_object_get(dossier, "modes");
	const json_t *items = json_object_get(dossier, "items");

	page_banner(page, document_get_text(dossier, "verdict"),
		    document_get_text(dossier, "serial"), document_get_text(dossier, "scope"),
		    json_object_get(dossier, "reasons"));
	write_identity(page, dossier);
	write_conditions(page, dossier);
	if (json_array_size(modes)) {
		page_heading(page, "Timing", 48);
		report_write_modes(page, modes);
	}
	if (json_array_size(items)) {
		page_heading(page, "Measured values", 48);
		write_items(page, items);
		page_paragraph(
			page,
			"A typical value is no limit: such an item is reported and not judged.%s",
			json_object_size(json_object_get(json_object_get(unit, "plan"), "optical"))
				? " Some limits are the plan's, not the datasheet's."
				: "");
	}
	write_charts(page, dossier);
	if (json_array_size(json_object_get(unit, "defect_items")))
		write_defects(page, unit);
	if (json_object_get(unit, "steps"))
		write_steps(page, json_object_get(unit, "steps"));
	if (json_array_size(json_object_get(dossier, "history")) > 1)
		write_history(page, json_object_get(dossier, "history"));
	page_signatures(page);
}

static void tabulate(GString *csv, const json_t *dossier)
{
	static const char *const keys[] = { "serial",	 "panel",	"lot",		"time",
					    "station",	 "verdict",	"simulated",	"virtual",
					    "item.name", "item.value",	"item.unit",	"item.min",
					    "item.max",	 "item.margin", "item.verdict", "item.note",
					    NULL };
	json_auto_t *row = json_deep_copy(leading_record(dossier));
	json_auto_t *items = json_deep_copy(json_object_get(dossier, "items"));

	json_object_update_new(row, json_deep_copy(dossier));
	json_array_extend(items, json_object_get(json_object_get(dossier, "unit"), "defect_items"));
	csv_append_row(csv, keys, NULL);
	for (size_t i = 0; i < MAX(json_array_size(items), 1); i++) {
		json_object_set(row, "item", json_array_get(items, i));
		csv_append_row(csv, keys, row);
	}
}

const struct report_kind report_of_unit = { "unit", "Panel report", "serial", write_pages,
					    tabulate };

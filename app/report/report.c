#include "app/report/report.h"

#include <string.h>

#include "app/records/sweep_grid.h"
#include "app/text/file.h"

static const char *stamp_of(const json_t *dossier)
{
	return document_get_flag(dossier, "simulated") || document_get_flag(dossier, "demo")
		       ? "SIMULATED: NO REAL PANEL"
	       : document_get_flag(dossier, "virtual") ? "VIRTUAL DRIVER: NO REAL PANEL"
						       : NULL;
}

bool report_save(const struct report_kind *kind, const json_t *dossier, enum report_format format,
		 const char *path, struct error *error)
{
	g_autoptr(GString) text = g_string_new(NULL);

	if (format == REPORT_PDF) {
		g_string_printf(text, "%s %s", kind->title, document_get_text(dossier, kind->key));
		return page_save(path, text->str, stamp_of(dossier), kind->write, dossier, error);
	}
	if (format == REPORT_CSV) {
		/* Without the mark, Excel takes UTF-8 for the local code page. */
		kind->tabulate(text, dossier);
		if (!g_str_is_ascii(text->str))
			g_string_prepend_unichar(text, 0xfeff);
	} else {
		json_auto_t *whole = json_pack("{si}", "schema", DOCUMENT_SCHEMA);

		json_object_update_new(whole, json_deep_copy(dossier));

		g_autofree char *dump = document_dump(whole, JSON_INDENT(2));

		g_string_printf(text, "%s\n", dump);
	}
	return file_replace(path, text->str, text->len, error);
}

char *report_file_name(const struct report_kind *kind, const json_t *dossier,
		       enum report_format format)
{
	const char *subject = document_get_text(dossier, kind->key);
	g_auto(GStrv) endings = g_strsplit(REPORT_FORMATS, "|", -1);
	g_autofree char *sum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, subject, -1);
	GString *name = g_string_new(NULL);
	bool altered = false;

	for (const char *c = subject; *c; c = g_utf8_next_char(c)) {
		const bool safe = g_unichar_isalnum(g_utf8_get_char(c)) || strchr("-_.", *c);

		g_string_append_unichar(name, safe ? g_utf8_get_char(c) : '_');
		altered |= !safe;
	}
	/* A/1 and A:1 must not share a file. */
	g_string_append_printf(name, "%s%.*s.%s", altered ? "-" : "", altered ? 6 : 0, sum,
			       endings[format]);
	return g_string_free(g_string_prepend(g_string_prepend_c(name, '-'), kind->name), FALSE);
}

void report_write_modes(struct page *page, const json_t *modes)
{
	static const struct column columns[] = {
		{ "Timing", 0.17, ALIGN_LEFT, false },
		{ "MHz", 0.1, ALIGN_RIGHT, false },
		{ "H total", 0.09, ALIGN_RIGHT, false },
		{ "V total", 0.09, ALIGN_RIGHT, false },
		{ "Expected Hz", 0.13, ALIGN_RIGHT, false },
		{ "Measured Hz", 0.13, ALIGN_RIGHT, false },
		{ "Error, ppm", 0.12, ALIGN_RIGHT, false },
		{ "Verdict", 0.17, ALIGN_LEFT, true },
		{ 0 },
	};

	page_table(page, columns);
	for (size_t i = 0; i < json_array_size(modes); i++) {
		const json_t *mode = json_array_get(modes, i);
		const json_t *timing = json_object_get(mode, "timing");
		g_autofree char *name =
			g_strconcat(document_get_text(timing, "name"),
				    document_get_flag(mode, "virtual") ? " (virtual)" : "", NULL);

		page_row(page,
			 (const char *const[]){
				 name,
				 number_fixed(document_get_number(timing, "clock_khz") / 1e3, 3)
					 .text,
				 number_fixed(document_get_number(timing, "htotal"), 0).text,
				 number_fixed(document_get_number(timing, "vtotal"), 0).text,
				 number_fixed(document_get_number(mode, "expected_hz"), 4).text,
				 number_fixed(document_get_number(mode, "measured_hz"), 4).text,
				 number_fixed(document_get_number(mode, "error_ppm"), 1).text,
				 sweep_grid_word(mode) });
	}
}

/* A dossier as a PDF to sign, or as CSV or JSON for other programs. */
#pragma once

#include "app/report/page.h"

#define REPORT_FORMATS "pdf|csv|json"
enum report_format {
	REPORT_PDF,
	REPORT_CSV,
	REPORT_JSON
};

struct report_kind {
	const char *name, *title;
	const char *key; /* of the dossier: what tells this report from others */
	void (*write)(struct page *page, const json_t *dossier);
	void (*tabulate)(GString *csv, const json_t *dossier);
};

extern const struct report_kind report_of_unit, report_of_lot, report_of_sweep;

bool report_save(const struct report_kind *kind, const json_t *dossier, enum report_format format,
		 const char *path, struct error *error);

/* Such as "unit-A123.pdf", whatever the serial holds; for g_free(). */
char *report_file_name(const struct report_kind *kind, const json_t *dossier,
		       enum report_format format);

/* For the kinds: a table of mode records, or of a sweep's points. */
void report_write_modes(struct page *page, const json_t *modes);

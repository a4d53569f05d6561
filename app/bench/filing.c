#include "app/bench/filing.h"

#include "app/bench/bench.h"

bool filing_store(struct records *records, const char *kind, const char *serial, const char *panel,
		  const char *path, json_t *result, struct error *error)
{
	g_autofree char *name = g_path_get_basename(path);
	char clean[SERIAL_SIZE];

	if (!bench_clean_serial(serial, clean, error))
		return false;
	if (!*clean)
		return error_input(error,
				   "the serial is empty\nGive the unit's, or leave --serial out.");
	json_object_update_new(result,
			       json_pack("{so so so so}", "serial", document_text(clean), "panel",
					 document_text(panel), "file", document_text(name),
					 "summary", document_format("from %s", name)));
	return records_add(records, kind, result, error);
}

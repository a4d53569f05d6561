#include "app/cli/given.h"

#include "app/optics/sheet.h"
#include "app/optics/trace_result.h"

bool given_read(const struct arguments *arguments, struct readings *readings, struct error *error)
{
	const char *path = arguments_text(arguments, "trace");

	if (path) {
		g_autoptr(Trace) trace = trace_load(path, NULL, false, error);

		if (!trace)
			return false;

		json_auto_t *result = trace_result_create(trace, NULL);

		if (isnan(document_get_number(result, "total_ms")))
			return error_input(error,
					   "%s lacks a settled transition each way\n`panelbench "
					   "trace` shows what it holds.",
					   path);
		trace_result_give(result, readings);
	}
	for (enum item item = ITEM_RESPONSE; item < ITEM_COUNT; item++) {
		g_autofree char *name = g_strdelimit(g_strdup(item_infos[item].name), "_", '-');
		const char *text = arguments_text(arguments, name);

		if (text && (!number_parse(text, &readings->given[item], error) ||
			     !sheet_check_given(item, readings->given[item], error)))
			return error_at(error, "--%s: ", name);
	}
	return true;
}

#include "app/records/sweep_grid.h"

const char *sweep_grid_word(const json_t *point)
{
	const char *verdict = document_get_text(point, "verdict");

	if (document_is(point, "picture", "no"))
		return "no picture";
	if (document_is(point, "picture", "silent"))
		return "no answer";
	if (document_is(point, "picture", "yes") && document_is(point, "verdict", "verified"))
		return "seen good";
	return *verdict ? verdict : "not run";
}

static int64_t total_of(const json_t *point, const char *key)
{
	return document_is(point, "role", "grid")
		       ? document_get_whole(json_object_get(point, "timing"), key)
		       : 0;
}

GArray *sweep_grid_totals(const json_t *points, const char *key)
{
	GArray *totals = g_array_new(FALSE, FALSE, sizeof(int64_t));

	for (size_t i = 0; i < json_array_size(points); i++) {
		const int64_t total = total_of(json_array_get(points, i), key);
		guint at = 0;

		while (at < totals->len && g_array_index(totals, int64_t, at) < total)
			at++;
		if (total && (at == totals->len || g_array_index(totals, int64_t, at) != total))
			g_array_insert_val(totals, at, total);
	}
	return totals;
}

const json_t *sweep_grid_cell(const json_t *points, int64_t htotal, int64_t vtotal)
{
	for (size_t i = 0; i < json_array_size(points); i++) {
		const json_t *point = json_array_get(points, i);

		if (total_of(point, "htotal") == htotal && total_of(point, "vtotal") == vtotal)
			return point;
	}
	return NULL;
}

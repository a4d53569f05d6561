#include <math.h>

#include "app/records/sweep_grid.h"
#include "app/report/charts.h"

static void draw_cell(const struct ink *ink, struct rect cell, const json_t *point)
{
	const char *word = sweep_grid_word(point);
	const uint32_t colour = ink_verdict_colour(ink, word);
	const bool roomy = cell.width > 8.5 * ink->small;
	const bool tall = roomy && cell.height > 3 * ink->small;
	const double middle = cell.y + cell.height / 2 - (tall ? 0.6 * ink->small : 0);

	ink_fill(ink, cell, ink->small / 3,
		 colour == ink->theme->faint ? ink->theme->raised
					     : ink_mix(ink->theme->card, colour, 0.17));
	ink_verdict_sign(ink, cell.x + (roomy ? 1.1 * ink->small : cell.width / 2), middle,
			 fmin(1.1 * ink->small, fmin(cell.width, cell.height)), word);
	if (roomy)
		ink_label(ink, cell.x + 2.1 * ink->small, middle, ALIGN_LEFT, colour, "%s", word);
	if (tall)
		ink_label(ink, cell.x + 2.1 * ink->small, middle + 1.25 * ink->small, ALIGN_LEFT,
			  ink->theme->faint, "%.2f Hz", document_get_number(point, "expected_hz"));
}

void sweep_chart_draw(const struct ink *ink, struct rect rect, const json_t *points)
{
	g_autoptr(GArray) columns = sweep_grid_totals(points, "htotal");
	g_autoptr(GArray) rows = sweep_grid_totals(points, "vtotal");
	const struct rect head = rect_take_top(&rect, 1.6 * ink->small, 0);
	const struct rect side = rect_take_left(&rect, 3.8 * ink->small, 0);
	const double width = fmin(rect.width / MAX(columns->len, 1), 20 * ink->small);
	const double height = fmin(rect.height / MAX(rows->len, 1), 6 * ink->small);
	const double gap = fmin(ink->small / 6, height / 10);
	const guint every_x = (guint)ceil(3 * ink->small / fmax(width, 1));
	const guint every_y = (guint)ceil(1.1 * ink->small / fmax(height, 1));

	ink_label(ink, head.x, head.y + head.height / 2, ALIGN_LEFT, ink->theme->faint, "V \\ H");
	for (guint x = 0; x < columns->len; x += every_x)
		ink_label(ink, rect.x + (x + 0.5) * width, head.y + head.height / 2, ALIGN_CENTRE,
			  ink->theme->text, "%d", (int)g_array_index(columns, int64_t, x));
	for (guint y = 0; y < rows->len; y++) {
		if (y % every_y == 0)
			ink_label(ink, side.x, rect.y + (y + 0.5) * height, ALIGN_LEFT,
				  ink->theme->text, "%d", (int)g_array_index(rows, int64_t, y));
		for (guint x = 0; x < columns->len; x++) {
			const json_t *point =
				sweep_grid_cell(points, g_array_index(columns, int64_t, x),
						g_array_index(rows, int64_t, y));
			const struct rect cell = { rect.x + x * width, rect.y + y * height, width,
						   height };

			if (point)
				draw_cell(ink, rect_inset(cell, gap, gap), point);
		}
	}
}

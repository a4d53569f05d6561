#include "app/display/caption.h"

#include <glib.h>
#include <string.h>

#include "patterns/font.h"

#define COLUMNS 84
#define LINE_PITCH (FONT_HEIGHT + 5)
#define MARGIN 10
#define PLATE 0xff1c2026U

/* How much of `text` goes on one line. */
static size_t line_length(const char *text)
{
	size_t length = strcspn(text, "\n");

	if (length <= COLUMNS)
		return length;
	for (length = COLUMNS; length > 0 && text[length] != ' ';)
		length--;
	return length ? length : COLUMNS;
}

void caption_draw(const void *text, const struct canvas *canvas)
{
	g_autofree char *ascii = g_str_to_ascii(text, "C");
	g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
	const int32_t scale = MAX(1, canvas->width / 620);
	int32_t width = 0;

	for (const char *rest = ascii; *rest; rest += *rest == '\n' ? 1 : strspn(rest, " ")) {
		char *line = g_strndup(rest, line_length(rest));

		g_ptr_array_add(lines, line);
		width = MAX(width, font_width(line, scale));
		rest += strlen(line);
	}
	const int32_t height = ((int32_t)lines->len * LINE_PITCH - 5) * scale;
	const int32_t left = (canvas->width - width) / 2;
	const int32_t top = canvas->height * 7 / 8 - height;
	const struct box plate = { left - MARGIN * scale, top - MARGIN * scale,
				   width + 2 * MARGIN * scale, height + 2 * MARGIN * scale };

	canvas_fill(canvas, plate, PLATE);
	canvas_outline(canvas, plate, 1, COLOUR_WHITE);
	for (guint i = 0; i < lines->len; i++)
		font_draw(canvas, left, top + (int32_t)i * LINE_PITCH * scale, scale, COLOUR_WHITE,
			  lines->pdata[i]);
}

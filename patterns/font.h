/* A 5 x 7 bitmap face, so that labels are exact to the pixel and load no fonts. It has the
 * printable ASCII characters; others show as '?'. */
#pragma once

#include "patterns/canvas.h"

#define FONT_HEIGHT 7
#define FONT_ADVANCE 6

int32_t font_width(const char *text, int32_t scale);

/* (x, y) is the top left of the first character; each dot is `scale` pixels square. */
void font_draw(const struct canvas *canvas, int32_t x, int32_t y, int32_t scale, uint32_t colour,
	       const char *text);

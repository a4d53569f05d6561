/* A few lines of text over a pattern, for an operator whose only screen is the panel. */
#pragma once

#include "patterns/canvas.h"

/* An overlay's draw function. `text` may hold newlines, and is wrapped. */
void caption_draw(const void *text, const struct canvas *canvas);

/* The crosshair, and a ring around each mark. Neither covers the pixel that it points at. */
#pragma once

#include "app/text/document.h"
#include "patterns/canvas.h"

struct crosshair {
	int32_t width, height; /* of the panel, in whose pixels all positions are */
	int32_t x, y;
	bool shown;
	const json_t *marks;
};

/* An overlay's draw function, for a struct crosshair. */
void crosshair_draw(const void *context, const struct canvas *canvas);

void crosshair_move_to(struct crosshair *crosshair, double x, double y);

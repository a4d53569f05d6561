#include "app/inspection/crosshair.h"

#define INK 0xffffa020U
#define RING_RADIUS 16
#define GAP 5

static int32_t scaled(int64_t position, int32_t from, int32_t to)
{
	return (int32_t)((2 * position + 1) * to / (2 * (int64_t)from));
}

void crosshair_draw(const void *context, const struct canvas *canvas)
{
	const struct crosshair *crosshair = context;
	const int32_t x = scaled(crosshair->x, crosshair->width, canvas->width);
	const int32_t y = scaled(crosshair->y, crosshair->height, canvas->height);

	for (size_t i = 0; i < json_array_size(crosshair->marks); i++) {
		const json_t *mark = json_array_get(crosshair->marks, i);

		canvas_ring(
			canvas,
			scaled(document_get_whole(mark, "x"), crosshair->width, canvas->width),
			scaled(document_get_whole(mark, "y"), crosshair->height, canvas->height),
			RING_RADIUS, 2, INK);
	}
	if (!crosshair->shown)
		return;
	/* A black edge keeps it in sight on any colour. */
	for (int32_t edge = 1; edge >= 0; edge--) {
		const int32_t width = 1 + 2 * edge;
		const uint32_t colour = edge ? COLOUR_BLACK : INK;

		canvas_fill(canvas, (struct box){ 0, y - edge, x - GAP, width }, colour);
		canvas_fill(canvas, (struct box){ x + GAP + 1, y - edge, canvas->width, width },
			    colour);
		canvas_fill(canvas, (struct box){ x - edge, 0, width, y - GAP }, colour);
		canvas_fill(canvas, (struct box){ x - edge, y + GAP + 1, width, canvas->height },
			    colour);
	}
}

void crosshair_move_to(struct crosshair *crosshair, double x, double y)
{
	crosshair->x = (int32_t)CLAMP(x, 0, crosshair->width - 1);
	crosshair->y = (int32_t)CLAMP(y, 0, crosshair->height - 1);
}

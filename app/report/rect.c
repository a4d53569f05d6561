#include "app/report/rect.h"

#include <math.h>

struct rect rect_inset(struct rect rect, double x, double y)
{
	return (struct rect){ rect.x + x, rect.y + y, fmax(0, rect.width - 2 * x),
			      fmax(0, rect.height - 2 * y) };
}

struct rect rect_take_top(struct rect *rect, double height, double gap)
{
	const struct rect strip = { rect->x, rect->y, rect->width, height };

	rect->y += height + gap;
	rect->height = fmax(0, rect->height - height - gap);
	return strip;
}

struct rect rect_take_bottom(struct rect *rect, double height, double gap)
{
	const struct rect strip = { rect->x, rect->y + rect->height - height, rect->width, height };

	rect->height = fmax(0, rect->height - height - gap);
	return strip;
}

struct rect rect_take_left(struct rect *rect, double width, double gap)
{
	const struct rect strip = { rect->x, rect->y, width, rect->height };

	rect->x += width + gap;
	rect->width = fmax(0, rect->width - width - gap);
	return strip;
}

struct rect rect_take_right(struct rect *rect, double width, double gap)
{
	const struct rect strip = { rect->x + rect->width - width, rect->y, width, rect->height };

	rect->width = fmax(0, rect->width - width - gap);
	return strip;
}

struct rect rect_fit(struct rect rect, double aspect)
{
	const double width = fmin(rect.width, rect.height * aspect);

	return rect_inset(rect, (rect.width - width) / 2, (rect.height - width / aspect) / 2);
}

bool rect_holds(struct rect rect, double x, double y)
{
	return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}

/* Rectangles, and layout by cutting strips off them. */
#pragma once

#include <stdbool.h>

struct rect {
	double x, y, width, height;
};

struct rect rect_inset(struct rect rect, double x, double y);

/* These cut a strip and a gap off `rect`, and return the strip. */
struct rect rect_take_top(struct rect *rect, double height, double gap);
struct rect rect_take_bottom(struct rect *rect, double height, double gap);
struct rect rect_take_left(struct rect *rect, double width, double gap);
struct rect rect_take_right(struct rect *rect, double width, double gap);

/* The largest of this width over height, in the middle. */
struct rect rect_fit(struct rect rect, double aspect);
bool rect_holds(struct rect rect, double x, double y);

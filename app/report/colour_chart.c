#include "app/display/picture.h"
#include "app/optics/verdict.h"
#include "app/report/axes.h"
#include "app/report/charts.h"

#define GRID 48
#define RIGHT 0.8
#define TOP 0.9

/* The spectrum from 380 to 700 nm, for the CIE 1931 2-degree observer. */
static const double locus[][2] = {
	{ 0.1741, 0.0050 }, { 0.1644, 0.0109 }, { 0.1566, 0.0177 }, { 0.1440, 0.0297 },
	{ 0.1355, 0.0399 }, { 0.1241, 0.0578 }, { 0.1096, 0.0868 }, { 0.0913, 0.1327 },
	{ 0.0687, 0.2007 }, { 0.0454, 0.2950 }, { 0.0235, 0.4127 }, { 0.0082, 0.5384 },
	{ 0.0039, 0.6548 }, { 0.0139, 0.7502 }, { 0.0389, 0.8120 }, { 0.0743, 0.8338 },
	{ 0.1142, 0.8262 }, { 0.1547, 0.8059 }, { 0.2296, 0.7543 }, { 0.3016, 0.6923 },
	{ 0.3731, 0.6245 }, { 0.4441, 0.5547 }, { 0.5125, 0.4866 }, { 0.5752, 0.4242 },
	{ 0.6270, 0.3725 }, { 0.6915, 0.3083 }, { 0.7347, 0.2653 },
};

/* The nearest that sRGB has, at full brightness. */
static uint32_t colour_at(double x, double y)
{
	const double z = 1 - x - y;
	const double linear[] = { 3.2406 * x - 1.5372 * y - 0.4986 * z,
				  -0.9689 * x + 1.8758 * y + 0.0415 * z,
				  0.0557 * x - 0.2040 * y + 1.0570 * z };
	const double most = fmax(linear[0], fmax(linear[1], linear[2]));
	uint32_t colour = 0;

	for (size_t i = 0; i < 3; i++)
		colour = colour << 8 | (uint32_t)(255 * pow(fmax(linear[i], 0) / most, 1 / 2.2));
	return colour;
}

static void draw_locus(const struct ink *ink, const struct axes *axes)
{
	g_autoptr(Picture) field = picture_create(GRID, GRID, &(struct error){ 0 });

	if (!field)
		return;
	for (int32_t y = 0; y < GRID; y++)
		for (int32_t x = 0; x < GRID; x++)
			canvas_row(&field->canvas, y)[x] =
				COLOUR_BLACK | ink_mix(ink->theme->card,
						       colour_at(RIGHT * (x + 0.5) / GRID,
								 TOP * (1 - (y + 0.5) / GRID)),
						       0.42);
	cairo_save(ink->cairo);
	for (size_t i = 0; i < G_N_ELEMENTS(locus); i++)
		cairo_line_to(ink->cairo, axes_x(axes, locus[i][0]), axes_y(axes, locus[i][1]));
	cairo_clip(ink->cairo);
	ink_picture(ink, axes->area, field->surface, CAIRO_FILTER_BILINEAR);
	cairo_restore(ink->cairo);
}

static double number_of(const json_t *judgement, enum item item, const char *key)
{
	return document_get_number(verdict_find_item(judgement, item_infos[item].name), key);
}

static void draw_colour(const struct ink *ink, const struct axes *axes, const json_t *judgement,
			enum item item)
{
	const double left = axes_x(axes, number_of(judgement, item, "min"));
	const double top = axes_y(axes, number_of(judgement, item + 1, "max"));
	const struct rect box = { left, top, axes_x(axes, number_of(judgement, item, "max")) - left,
				  axes_y(axes, number_of(judgement, item + 1, "min")) - top };
	const double x = axes_x(axes, number_of(judgement, item, "value"));
	const double y = axes_y(axes, number_of(judgement, item + 1, "value"));
	const bool failed = number_of(judgement, item, "margin") < 0 ||
			    number_of(judgement, item + 1, "margin") < 0;
	const uint32_t colour = failed ? ink->theme->fail : ink->theme->text;

	if (!isnan(box.width + box.height))
		ink_frame(ink, box, 0, ink->small / 9, colour);
	if (isnan(x + y))
		return;
	if (failed)
		ink_verdict_sign(ink, x, y, 1.2 * ink->small, "fail");
	else
		ink_dot(ink, x, y, ink->small / 4, colour);
	ink_label(ink, x + axes->area.width * 0.055, y, ALIGN_LEFT, colour, "%c",
		  item_infos[item].label[0]);
}

void colour_chart_draw(const struct ink *ink, struct rect rect, const json_t *judgement)
{
	struct axes axes = axes_within(ink, rect, 0, RIGHT, 0, TOP);

	axes.area = rect_fit(axes.area, RIGHT / TOP);
	axes_draw(ink, &axes, "");
	draw_locus(ink, &axes);
	for (enum item item = ITEM_RED_X;
	     item <= ITEM_BLUE_X && !isnan(number_of(judgement, ITEM_NTSC, "value")); item += 2)
		cairo_line_to(ink->cairo, axes_x(&axes, number_of(judgement, item, "value")),
			      axes_y(&axes, number_of(judgement, item + 1, "value")));
	cairo_close_path(ink->cairo);
	ink_colour(ink, ink->theme->text, 0.55);
	cairo_set_line_width(ink->cairo, ink->small / 12);
	cairo_stroke(ink->cairo);
	for (enum item item = ITEM_RED_X; item <= ITEM_WHITE_X; item += 2)
		draw_colour(ink, &axes, judgement, item);
}

#include "patterns/spots.h"

#include <stdio.h>

#include "patterns/font.h"

/* The five lines across one axis that the points lie on. */
enum line {
	NEAR_EDGE,
	NEAR,
	MIDDLE,
	FAR,
	FAR_EDGE,
	LINES
};

struct place {
	const char *name; /* NULL: its number */
	enum line x, y;
};

static const struct place centre[] = { { "centre", MIDDLE, MIDDLE } };

static const struct place five[] = {
	{ NULL, NEAR, NEAR }, { NULL, FAR, NEAR }, { NULL, MIDDLE, MIDDLE },
	{ NULL, NEAR, FAR },  { NULL, FAR, FAR },
};

static const struct place nine[] = {
	{ NULL, NEAR, NEAR },	{ NULL, MIDDLE, NEAR },	  { NULL, FAR, NEAR },
	{ NULL, NEAR, MIDDLE }, { NULL, MIDDLE, MIDDLE }, { NULL, FAR, MIDDLE },
	{ NULL, NEAR, FAR },	{ NULL, MIDDLE, FAR },	  { NULL, FAR, FAR },
};

static const struct place thirteen[] = {
	{ NULL, NEAR_EDGE, NEAR_EDGE },
	{ NULL, MIDDLE, NEAR_EDGE },
	{ NULL, FAR_EDGE, NEAR_EDGE },
	{ NULL, NEAR, NEAR },
	{ NULL, FAR, NEAR },
	{ NULL, NEAR_EDGE, MIDDLE },
	{ NULL, MIDDLE, MIDDLE },
	{ NULL, FAR_EDGE, MIDDLE },
	{ NULL, NEAR, FAR },
	{ NULL, FAR, FAR },
	{ NULL, NEAR_EDGE, FAR_EDGE },
	{ NULL, MIDDLE, FAR_EDGE },
	{ NULL, FAR_EDGE, FAR_EDGE },
};

static const struct place crosstalk[] = {
	{ "top", MIDDLE, NEAR },
	{ "left", NEAR, MIDDLE },
	{ "right", FAR, MIDDLE },
	{ "bottom", MIDDLE, FAR },
};

static const struct {
	const struct place *places;
	size_t count;
} layouts[] = {
	[SPOTS_NONE] = { NULL, 0 },	     [SPOTS_CENTRE] = { centre, 1 },
	[SPOTS_FIVE] = { five, 5 },	     [SPOTS_NINE] = { nine, 9 },
	[SPOTS_THIRTEEN] = { thirteen, 13 }, [SPOTS_CROSSTALK] = { crosstalk, 4 },
};

static int32_t locate(enum line line, struct fraction inner, struct fraction edge, int32_t length)
{
	const int32_t lines[LINES] = { fraction_of(edge, length), fraction_of(inner, length),
				       length / 2, fraction_rest(inner, length),
				       fraction_rest(edge, length) };

	return lines[line] < length ? lines[line] : length - 1;
}

static struct fraction inset(uint32_t inset_um, uint32_t length_um)
{
	return (struct fraction){ inset_um < length_um / 2 ? inset_um : length_um / 2, length_um };
}

struct spots spots_locate(enum spot_layout layout, const struct geometry *geometry, int32_t width,
			  int32_t height)
{
	const struct fraction inner = layout == SPOTS_NINE	  ? (struct fraction){ 1, 6 }
				      : layout == SPOTS_CROSSTALK ? geometry->crosstalk_spots
								  : geometry->inner_points;
	const struct fraction edge_x = inset(geometry->edge_inset_um, geometry->width_um);
	const struct fraction edge_y = inset(geometry->edge_inset_um, geometry->height_um);
	struct spots spots = { .count = layouts[layout].count };

	for (size_t i = 0; i < spots.count; i++) {
		const struct place *place = &layouts[layout].places[i];
		struct spot *spot = &spots.at[i];

		if (place->name)
			snprintf(spot->name, sizeof(spot->name), "%s", place->name);
		else
			snprintf(spot->name, sizeof(spot->name), "%u", (uint8_t)(i + 1));
		spot->x = locate(place->x, inner, edge_x, width);
		spot->y = locate(place->y, inner, edge_y, height);
	}
	return spots;
}

/* The radius that stays clean around each spot, in pixels. */
static int32_t spots_radius(const struct geometry *geometry, int32_t width)
{
	const struct fraction radius = inset(geometry->spot_um / 2, geometry->width_um);

	return fraction_of(radius, width) + 1;
}

/* Whether the box comes within `reach` of a spot other than `skip`. */
static bool intrudes(const struct spots *spots, size_t skip, struct box box, int64_t reach)
{
	for (size_t i = 0; i < spots->count; i++) {
		const struct spot *spot = &spots->at[i];
		const int64_t right = box.x + box.width - 1;
		const int64_t bottom = box.y + box.height - 1;
		const int64_t dx = spot->x < box.x   ? box.x - spot->x
				   : spot->x > right ? spot->x - right
						     : 0;
		const int64_t dy = spot->y < box.y    ? box.y - spot->y
				   : spot->y > bottom ? spot->y - bottom
						      : 0;

		if (i != skip && dx * dx + dy * dy <= reach * reach)
			return true;
	}
	return false;
}

void spots_mark(const struct spots *spots, int32_t only, const struct geometry *geometry,
		const struct canvas *canvas, uint32_t colour)
{
	const int32_t radius = spots_radius(geometry, canvas->width);
	const int32_t thickness = 1 + radius / 24;
	const int32_t scale = 1 + radius / 18;
	const int32_t gap = radius + thickness + 3 * scale;

	for (size_t i = 0; i < spots->count; i++) {
		const struct spot *spot = &spots->at[i];
		const int32_t width = font_width(spot->name, scale);
		/* The name stands on the side that faces the middle of the screen. */
		const struct box name = { spot->x > canvas->width / 2 ? spot->x - gap - width
								      : spot->x + gap,
					  spot->y - FONT_HEIGHT * scale / 2, width,
					  FONT_HEIGHT * scale };

		if (only >= 0 && (size_t)only != i)
			continue;
		if (!intrudes(spots, i, (struct box){ spot->x, spot->y, 1, 1 },
			      2 * radius + thickness))
			canvas_ring(canvas, spot->x, spot->y, radius, thickness, colour);
		if (!intrudes(spots, i, name, radius))
			font_draw(canvas, name.x, name.y, scale, colour, spot->name);
	}
}

#include "app/optics/route.h"

/* In micrometres. */
static struct spot locate(const struct geometry *geometry, struct place place)
{
	return place_spot(place, geometry, (int32_t)geometry->width_um,
			  (int32_t)geometry->height_um);
}

static size_t nearest(const struct geometry *geometry, struct place from, const GArray *left)
{
	const struct spot here = locate(geometry, from);
	double least = INFINITY;
	size_t best = 0;

	for (guint i = 0; i < left->len; i++) {
		const struct spot there = locate(geometry, g_array_index(left, struct place, i));
		const double distance = hypot(there.x - here.x, there.y - here.y);

		if (distance < least) {
			least = distance;
			best = i;
		}
	}
	return best;
}

void route_init(struct route *route, const struct profile *profile, uint32_t grays)
{
	const uint32_t top = geometry_top_level(&profile->geometry);
	g_autoptr(GArray) left = g_array_new(FALSE, FALSE, sizeof(struct place));

	route->count = 0;
	route->at[route->count++] = (struct place){ FIELD_UNIFORMITY13, CENTRE_OF_13 };
	if (profile->geometry.uniformity_level != top)
		route->at[route->count++] = (struct place){ FIELD_WHITE, 0 };
	for (enum field field = FIELD_BLACK; field <= FIELD_BLUE; field++)
		route->at[route->count++] = (struct place){ field, 0 };
	for (uint32_t i = 1; i <= grays; i++)
		route->at[route->count++] =
			(struct place){ FIELD_GRAY, MIN(i * (top + 1) / (grays + 1), top - 1) };

	for (uint32_t i = 0; i < 13; i++)
		if (i != CENTRE_OF_13)
			g_array_append_vals(left, &(struct place){ FIELD_UNIFORMITY13, i }, 1);
	for (uint32_t i = 0; i < 4; i++)
		g_array_append_vals(left, &(struct place){ FIELD_CROSSTALK_OFF, i }, 1);
	while (left->len) {
		const size_t next = nearest(&profile->geometry, route->at[route->count - 1], left);
		const struct place place = g_array_index(left, struct place, next);

		route->at[route->count++] = place;
		if (place.field == FIELD_CROSSTALK_OFF)
			route->at[route->count++] =
				(struct place){ FIELD_CROSSTALK_ON, place.index };
		g_array_remove_index(left, (guint)next);
	}
}

bool route_moves(const struct route *route, size_t step)
{
	return route->at[step].field == FIELD_UNIFORMITY13 ||
	       route->at[step].field == FIELD_CROSSTALK_OFF;
}

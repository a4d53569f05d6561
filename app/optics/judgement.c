#include "app/optics/judgement.h"

#include "app/optics/figures.h"

#define MAP_STEPS 10000
#define LEAST_CONTRAST 10
#define MOST_OVER_TYPICAL 2.5 /* cd/m2 taken for foot-lamberts are 3.4 times too many */

static json_t *map_of(const struct readings *readings, const struct geometry *geometry)
{
	enum field field = readings->count ? FIELD_UNIFORMITY5 : FIELD_UNIFORMITY13;
	json_t *points = json_array();

	for (size_t i = 0; i < readings->count; i++)
		if (readings->at[i].place.field == FIELD_UNIFORMITY13)
			field = FIELD_UNIFORMITY13;
	for (uint32_t i = 0; i < (field == FIELD_UNIFORMITY13 ? 13 : 5); i++) {
		const struct place place = { field, i };
		const struct spot spot = place_spot(place, geometry, MAP_STEPS, MAP_STEPS);
		const struct light *light = readings_find(readings, place);

		json_array_append_new(points,
				      json_pack("{ss sf sf so}", "point", spot.name, "x",
						(double)spot.x / MAP_STEPS, "y",
						(double)spot.y / MAP_STEPS, "luminance",
						document_number(light ? light->luminance : NAN)));
	}
	return json_pack("{sf so}", "aspect", (double)geometry->width_um / geometry->height_um,
			 "points", points);
}

static void conclude(json_t *judgement, uint32_t needed)
{
	const json_t *items = json_object_get(judgement, "items");
	g_autoptr(GString) missing = g_string_new(NULL);
	bool judged = false;

	for (size_t i = 0; i < json_array_size(items); i++) {
		const json_t *item = json_array_get(items, i);
		const char *name = document_get_text(item, "name");

		judged |= document_is(item, "verdict", "pass") ||
			  document_is(item, "verdict", "fail");
		if (document_is(item, "verdict", "fail"))
			verdict_lower(judgement, VERDICT_FAIL, "%s is out of limits",
				      document_get_text(item, "label"));
		else if (document_is(item, "verdict", "not-measured") &&
			 verdict_item_is_limited(item) && needed >> item_find(name) & 1)
			g_string_append_printf(missing, "%s%s", missing->len ? ", " : "", name);
	}
	if (missing->len)
		verdict_lower(judgement, VERDICT_INCOMPLETE, "Not measured: %s", missing->str);
	else if (!judged)
		verdict_lower(judgement, VERDICT_INCOMPLETE,
			      "Nothing was judged: no measured item has a limit");
}

/* Readings that no limit catches, but that cannot be of a working panel of this model. */
static void doubt(json_t *judgement)
{
	const json_t *luminance = verdict_find_item(judgement, "luminance");
	const json_t *contrast = verdict_find_item(judgement, "contrast");

	if (isnan(document_get_number(luminance, "max")) &&
	    document_get_number(luminance, "value") >
		    MOST_OVER_TYPICAL * document_get_number(luminance, "typ"))
		verdict_lower(judgement, VERDICT_INCOMPLETE,
			      "The luminance is far above the typical: check the unit and the "
			      "decimal mark");
	if (document_is(contrast, "verdict", "unjudged") &&
	    document_get_number(contrast, "value") < LEAST_CONTRAST)
		verdict_lower(judgement, VERDICT_INCOMPLETE,
			      "Black is nearly as bright as white: check the picture, the meter "
			      "and the room");
}

json_t *judgement_create(const struct readings *readings, const struct profile *profile,
			 uint32_t listed, uint32_t needed)
{
	struct figure figures[ITEM_COUNT];
	json_t *items = json_array();
	json_t *judgement = json_pack("{ss s[] so}", "verdict", verdict_name(VERDICT_PASS),
				      "reasons", "items", items);

	figures_compute(readings, geometry_top_level(&profile->geometry), figures);
	for (enum item item = 0; item < ITEM_COUNT; item++) {
		const struct figure *figure = &figures[item];
		const char *caveat = item == ITEM_LUMINANCE ? profile->luminance_note : "";
		g_autofree char *note = g_strconcat(
			figure->note, figure->note[0] && *caveat ? ". " : "", caveat, NULL);

		if (listed >> item & 1)
			json_array_append_new(
				items, verdict_item(&item_infos[item], profile->optical[item],
						    figure->value, figure->least, note));
	}
	conclude(judgement, needed);
	doubt(judgement);
	if (listed & ITEMS_OF_METER)
		json_object_update_new(judgement,
				       json_pack("{so so}", "readings", readings_to_json(readings),
						 "map", map_of(readings, &profile->geometry)));
	return judgement;
}

#include "app/optics/readings.h"

#include <string.h>

#include "app/text/words.h"

#define CENTRE_NAMES "centre|center|middle|mid|c|"
#define CROSSTALK_POINTS "top|left|right|bottom"

static const struct {
	const char *name;
	const char *spellings; /* in letters and digits alone */
	const char *pattern;
	enum spot_layout layout;
	uint32_t points, centre;
} fields[FIELD_COUNT] = {
	{ "uniformity5", "uniformity5|uniformity5marksoff", "uniformity5", SPOTS_FIVE, 5,
	  CENTRE_OF_5 },
	{ "uniformity13", "uniformity13|uniformity13marksoff", "uniformity13", SPOTS_THIRTEEN, 13,
	  CENTRE_OF_13 },
	{ "white", "white", "white", SPOTS_CENTRE, 1, 0 },
	{ "black", "black", "black", SPOTS_CENTRE, 1, 0 },
	{ "red", "red", "red", SPOTS_CENTRE, 1, 0 },
	{ "green", "green", "green", SPOTS_CENTRE, 1, 0 },
	{ "blue", "blue", "blue", SPOTS_CENTRE, 1, 0 },
	{ "crosstalk-off", "crosstalkoff|crosstalkwindowoff", "crosstalk:window=off",
	  SPOTS_CROSSTALK, 4, 0 },
	{ "crosstalk-on", "crosstalkon|crosstalkwindowon", "crosstalk:window=on", SPOTS_CROSSTALK,
	  4, 0 },
	{ "gray:level=N", "gray|grey|graylevel|greylevel|grayscale|greyscale|gamma", "gray",
	  SPOTS_CENTRE, 1, 0 },
};

void readings_init(struct readings *readings)
{
	readings->count = 0;
	for (enum item item = 0; item < ITEM_COUNT; item++)
		readings->given[item] = NAN;
}

static size_t position(const struct readings *readings, struct place place)
{
	size_t i = 0;

	while (i < readings->count && (readings->at[i].place.field != place.field ||
				       readings->at[i].place.index != place.index))
		i++;
	return i;
}

void readings_put(struct readings *readings, struct place place, struct light light)
{
	const size_t i = position(readings, place);

	readings->at[i] = (struct reading){ place, light };
	readings->count = MAX(readings->count, i + 1);
}

const struct light *readings_find(const struct readings *readings, struct place place)
{
	const size_t i = position(readings, place);

	return i < readings->count ? &readings->at[i].light : NULL;
}

json_t *reading_to_json(const struct reading *reading)
{
	return json_pack("{ss ss sf so so}", "pattern", place_pattern(reading->place).text, "point",
			 place_point(reading->place).text, "luminance", reading->light.luminance,
			 "x", document_number(reading->light.x), "y",
			 document_number(reading->light.y));
}

json_t *readings_to_json(const struct readings *readings)
{
	json_t *list = json_array();

	for (size_t i = 0; i < readings->count; i++)
		json_array_append_new(list, reading_to_json(&readings->at[i]));
	return list;
}

void readings_put_json(struct readings *readings, const json_t *reading)
{
	const struct light light = { document_get_number(reading, "luminance"),
				     document_get_number(reading, "x"),
				     document_get_number(reading, "y") };
	struct place place;
	struct error ignored;

	if (place_parse(document_get_text(reading, "pattern"), document_get_text(reading, "point"),
			&place, &ignored) &&
	    light_check(&light, &ignored))
		readings_put(readings, place, light);
}

bool light_check(const struct light *light, struct error *error)
{
	if (light->luminance < 0)
		return error_input(
			error,
			"a luminance of %g is negative\nZero the meter and read again; 0 "
			"stands for a black below its range.",
			light->luminance);
	if (!(light->luminance <= READINGS_MAX_LUMINANCE))
		return error_input(error,
				   "no panel has a luminance of %g cd/m2\nCheck the decimal mark.",
				   light->luminance);
	if (isnan(light->x) != isnan(light->y))
		return error_input(error, "only one of x and y is given\nGive both or neither, and "
					  "check for a decimal comma that splits a number.");
	if (light->x <= 0 || light->y <= 0 || light->x + light->y > 1)
		return error_input(error,
				   "x %g, y %g is no colour\nGive CIE 1931 values, such as 0.313 "
				   "and 0.329.",
				   light->x, light->y);
	return true;
}

struct short_text place_pattern(struct place place)
{
	struct short_text out;

	if (place.field == FIELD_GRAY)
		g_snprintf(out.text, sizeof(out.text), "gray:level=%u", place.index);
	else
		g_strlcpy(out.text, fields[place.field].name, sizeof(out.text));
	return out;
}

struct spot place_spot(struct place place, const struct geometry *geometry, int32_t width,
		       int32_t height)
{
	return spots_locate(fields[place.field].layout, geometry, width, height)
		.at[place.field == FIELD_GRAY ? 0 : place.index];
}

struct short_text place_point(struct place place)
{
	const struct geometry any = geometry_default(8, 100000, 100000);
	struct short_text out;

	g_strlcpy(out.text, place_spot(place, &any, 1, 1).name, sizeof(out.text));
	return out;
}

static char *letters_and_digits(const char *text)
{
	GString *plain = g_string_new(NULL);

	for (; *text; text++)
		if (!strchr(" _-:=", *text))
			g_string_append_c(plain, g_ascii_tolower(*text));
	return g_string_free(plain, FALSE);
}

static bool parse_gray(const char *level, const char *point, struct place *place,
		       struct error *error)
{
	if (*level && words_index(CENTRE_NAMES, point) < 0 && *point)
		return error_input(error, "gray is read at the centre, not at \"%.40s\"", point);
	return number_parse_whole(*level ? level : point, 0, 255, &place->index, error) ||
	       error_input(error, "this gray has no level from 0 to 255\nWrite it like "
				  "gray:level=32.");
}

static bool parse_point(const char *point, struct place *place, struct error *error)
{
	const uint32_t points = fields[place->field].points;
	const char *number = point + strspn(point, "PpOoIiNnTt# ");

	if (fields[place->field].layout == SPOTS_CROSSTALK)
		return words_choose(CROSSTALK_POINTS, point, &place->index, error);
	place->index = fields[place->field].centre;
	if (*point ? words_index(CENTRE_NAMES, point) >= 0 : points == 1)
		return true;
	if (points == 1)
		return error_input(error,
				   "%s is read at the centre, not at \"%.40s\"\nWrite centre.",
				   fields[place->field].name, point);
	if (!number_parse_whole(number, 1, points, &place->index, error))
		return error_input(error, "%s has no point \"%.40s\"\nIts points are 1 to %u.",
				   fields[place->field].name, point, points);
	place->index--;
	return true;
}

bool place_parse(const char *pattern, const char *point, struct place *place, struct error *error)
{
	g_autofree char *name = letters_and_digits(pattern);
	g_autofree char *word = g_strndup(name, strcspn(name, "0123456789"));
	struct suggestion suggestion = { .typed = pattern };

	*place = (struct place){ FIELD_GRAY, 0 };
	if (words_index(fields[FIELD_GRAY].spellings, word) >= 0)
		return parse_gray(name + strlen(word), point, place, error);
	for (place->field = 0; place->field < FIELD_GRAY; place->field++) {
		if (words_index(fields[place->field].spellings, name) >= 0)
			return parse_point(point, place, error);
		suggestion_offer(&suggestion, fields[place->field].name);
	}
	return error_input(error,
			   "\"%.60s\" is not a pattern that is measured\n%s`panelbench evaluate "
			   "--template` writes a sheet with every name.",
			   pattern, suggestion.text);
}

struct pattern_spec place_spec(struct place place, const struct geometry *geometry, bool marked)
{
	struct pattern_spec spec;
	struct pattern_error never;

	pattern_spec_parse(&spec, fields[place.field].pattern, geometry, &never);
	pattern_spec_set(&spec, "marks", marked);
	if (place.field == FIELD_GRAY)
		pattern_spec_set(&spec, "level", (int32_t)place.index);
	else if (marked)
		pattern_spec_set(&spec, "point", (int32_t)place.index + 1);
	return spec;
}

bool place_has_colour(struct place place)
{
	return place.field != FIELD_BLACK && place.field <= FIELD_BLUE &&
	       place.index == fields[place.field].centre;
}

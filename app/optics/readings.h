/* Light readings of one panel, each of a field (what was shown) at a place. */
#pragma once

#include "app/panel/range.h"
#include "patterns/spec.h"

#define READINGS_MAX (5 + 13 + 5 + 2 * 4 + 256)
#define READINGS_MAX_LUMINANCE 1e5
#define CD_M2_PER_FOOT_LAMBERT 3.4263

enum field {
	FIELD_UNIFORMITY5,
	FIELD_UNIFORMITY13,
	FIELD_WHITE,
	FIELD_BLACK,
	FIELD_RED,
	FIELD_GREEN,
	FIELD_BLUE,
	FIELD_CROSSTALK_OFF,
	FIELD_CROSSTALK_ON,
	FIELD_GRAY,
	FIELD_COUNT,
};

#define CENTRE_OF_5 2
#define CENTRE_OF_13 6

/* `index` counts the field's spots from 0. For FIELD_GRAY, read at the centre, it is the level. */
struct place {
	enum field field;
	uint32_t index;
};

struct light {
	double luminance; /* cd/m2; 0 is below the meter's range */
	double x, y;	  /* CIE 1931; NaN where not read */
};

struct reading {
	struct place place;
	struct light light;
};

struct readings {
	size_t count;
	struct reading at[READINGS_MAX];
	double given[ITEM_COUNT]; /* values from other instruments; NaN where there is none */
};

void readings_init(struct readings *readings);

/* Replaces a reading of the same place. */
void readings_put(struct readings *readings, struct place place, struct light light);

/* NULL where it has not been read. */
const struct light *readings_find(const struct readings *readings, struct place place);

/* An array of {pattern, point, luminance, x, y}, and back. */
json_t *reading_to_json(const struct reading *reading);
json_t *readings_to_json(const struct readings *readings);
void readings_put_json(struct readings *readings, const json_t *reading);

/* Refuses what no panel gives off. */
bool light_check(const struct light *light, struct error *error);

/* As a sheet spells them: "crosstalk-on" and "left", "gray:level=32" and "centre". */
struct short_text place_pattern(struct place place);
struct short_text place_point(struct place place);
bool place_parse(const char *pattern, const char *point, struct place *place, struct error *error);

/* Where the meter goes, on a canvas of this size. */
struct spot place_spot(struct place place, const struct geometry *geometry, int32_t width,
		       int32_t height);

/* The pattern to show; with `marked`, a ring shows the place. */
struct pattern_spec place_spec(struct place place, const struct geometry *geometry, bool marked);

bool place_has_colour(struct place place);

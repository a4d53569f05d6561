/* A datasheet's "min / typ / max", and the lines of its optical table. */
#pragma once

#include <math.h>

#include "app/text/document.h"
#include "app/text/number.h"

/* NaN where the datasheet gives nothing. A typical value is never a limit. */
struct range {
	double min, typ, max;
};

#define RANGE_NONE ((struct range){ NAN, NAN, NAN })

/* "255 / 300 / -", with "-", "TBD" or "open" for nothing. With `lone_typ`, also "300". */
bool range_parse(const char *text, bool lone_typ, struct range *range, struct error *error);
struct short_text range_format(struct range range);
bool range_is_empty(struct range range);
json_t *range_to_json(struct range range);

/* name, label, unit, decimals */
#define OPTICAL_ITEMS(X)                                                                           \
	X(LUMINANCE, "luminance", "Luminance", "cd/m2", 1)                                         \
	X(UNIFORMITY5, "uniformity5", "Uniformity, 5 points", "", 3)                               \
	X(UNIFORMITY13, "uniformity13", "Uniformity, 13 points", "", 3)                            \
	X(CONTRAST, "contrast", "Contrast", "", 1)                                                 \
	X(CROSSTALK, "crosstalk", "Crosstalk", "%", 2)                                             \
	X(RED_X, "red_x", "Red x", "", 4)                                                          \
	X(RED_Y, "red_y", "Red y", "", 4)                                                          \
	X(GREEN_X, "green_x", "Green x", "", 4)                                                    \
	X(GREEN_Y, "green_y", "Green y", "", 4)                                                    \
	X(BLUE_X, "blue_x", "Blue x", "", 4)                                                       \
	X(BLUE_Y, "blue_y", "Blue y", "", 4)                                                       \
	X(WHITE_X, "white_x", "White x", "", 4)                                                    \
	X(WHITE_Y, "white_y", "White y", "", 4)                                                    \
	X(NTSC, "ntsc", "NTSC area", "%", 1)                                                       \
	X(CCT, "cct", "Colour temperature", "K", 0)                                                \
	X(GAMMA, "gamma", "Gamma", "", 2)                                                          \
	X(RESPONSE, "response", "Response, both ways", "ms", 2)                                    \
	X(BLACK_TO_WHITE, "black_to_white", "Black to white", "ms", 2)                             \
	X(WHITE_TO_BLACK, "white_to_black", "White to black", "ms", 2)                             \
	X(ANGLE_RIGHT, "angle_right", "Viewing angle, right", "deg", 1)                            \
	X(ANGLE_LEFT, "angle_left", "Viewing angle, left", "deg", 1)                               \
	X(ANGLE_UP, "angle_up", "Viewing angle, up", "deg", 1)                                     \
	X(ANGLE_DOWN, "angle_down", "Viewing angle, down", "deg", 1)

#define ITEM_ENUM(id, ...) ITEM_##id,
enum item {
	OPTICAL_ITEMS(ITEM_ENUM) ITEM_COUNT
};
#undef ITEM_ENUM

struct item_info {
	const char *name, *label, *unit;
	int decimals;
};

extern const struct item_info item_infos[ITEM_COUNT];

/* ITEM_COUNT where there is none of that name. */
enum item item_find(const char *name);

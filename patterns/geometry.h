/* What a pattern needs to know of the panel: its size, its depth, and where its datasheet
 * puts things. The origin is the top left of the active area. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define GEOMETRY_CARD_LINES 6

struct fraction {
	uint32_t numerator, denominator;
};

struct geometry {
	uint32_t width_um, height_um; /* the active area, which the whole canvas stands for */
	uint32_t bits;		      /* 6 or 8 */
	bool shift_levels;	      /* send a 6-bit n as n << 2, which dithering leaves alone */
	uint32_t refresh_millihz;

	struct fraction inner_points; /* of the five points, from the edges */
	uint32_t edge_inset_um;	      /* of the outer eight of the thirteen */
	uint32_t spot_um;	      /* the diameter that marks leave clean */
	uint32_t uniformity_level;
	uint32_t crosstalk_level, crosstalk_window_level;
	struct fraction crosstalk_window; /* its share of the width and of the height */
	struct fraction crosstalk_spots;  /* from the edges */
	uint32_t mosaic_columns, mosaic_rows;
	uint32_t grayscale_bars;
	uint32_t stripe_pixels;

	char card[GEOMETRY_CARD_LINES][72]; /* the timing card's text */
};

/* The customary geometry for a panel of this depth and size, at 60 Hz. */
struct geometry geometry_default(uint32_t bits, uint32_t width_um, uint32_t height_um);

uint32_t geometry_top_level(const struct geometry *geometry);

/* The pixel that sends these levels of the panel's own. */
uint32_t geometry_rgb(const struct geometry *geometry, uint32_t red, uint32_t green, uint32_t blue);
uint32_t geometry_gray(const struct geometry *geometry, uint32_t level);

/* floor(length * fraction), and floor(length * (1 - fraction)). */
int32_t fraction_of(struct fraction fraction, int32_t length);
int32_t fraction_rest(struct fraction fraction, int32_t length);

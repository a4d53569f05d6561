/* The cable between source and panel, and what a timing asks of it. */
#pragma once

#include "app/panel/range.h"
#include "app/panel/timing.h"

#define LINK_TYPES "unknown|edp|lvds|dsi|dpi"
enum link_type {
	LINK_UNKNOWN,
	LINK_EDP,
	LINK_LVDS,
	LINK_DSI,
	LINK_DPI
};

struct link {
	enum link_type type;
	uint32_t lanes;		   /* eDP lanes or LVDS channels; 0 where unknown */
	double lane_gbps;	   /* eDP: the fastest that the panel takes; 0 where unknown */
	struct range receiver_mhz; /* LVDS: one channel's clock */
};

struct link_load {
	double payload_gbps;
	double lane_gbps; /* eDP: the slowest standard rate that carries it; 0 where none does */
	uint32_t lanes;
	double channel_mhz; /* LVDS */
	double share;	    /* of what the link can carry; NaN where that is unknown */
	bool fits;
	char text[80];
};

struct link_load link_load(const struct link *link, const struct timing *timing, uint32_t bits);
struct short_text link_describe(const struct link *link);

/* What a datasheet says of one panel model. A plain value: copy it freely. */
#pragma once

#include "app/panel/edid.h"
#include "app/panel/link.h"
#include "app/text/settings.h"
#include "patterns/spec.h"

#define PROFILE_FORMAT 1
#define PROFILE_EDID_BYTES (8 * EDID_BLOCK)
#define PROFILE_MAX_TIMINGS (1 + EDID_MAX_TIMINGS)

/* Counts are the whole panel's, even where the datasheet gives one channel's. */
struct timing_table {
	struct range clock_mhz, htotal, vtotal;
	double rule_hz; /* open maxima: htotal x vtotal x this stays under the top clock; else 0 */
};

struct touch_spec {
	uint32_t points; /* 0: no touch screen */
	double report_hz, separation_mm;
	double width_mm, height_mm;
};

struct profile {
	char name[64];
	char maker[64];
	char description[160];
	char path[256];		      /* empty for a panel that is known by its EDID alone */
	uint32_t width_um, height_um; /* 0 where unknown */
	struct link link;
	struct timing typical;
	struct timing_table table;

	size_t edid_size;
	uint8_t edid_bytes[PROFILE_EDID_BYTES];
	struct edid edid;

	struct range optical[ITEM_COUNT];
	char luminance_note[200];
	uint32_t warm_up_min;

	char typical_power_pattern[96], maximum_power_pattern[96];
	uint32_t power_off_ms; /* 0 where the datasheet gives none */
	uint32_t cycle_count;
	double cycle_on_s, cycle_off_s;

	struct geometry geometry; /* at 96 dpi where the size is unknown */
	struct text_list patterns;
	struct touch_spec touch;
	struct text_list notes;
};

/* A profile with no limits, for a panel of which a timing and perhaps a size are all we know. */
void profile_init(struct profile *profile, const char *name, const struct timing *timing,
		  uint32_t bits, uint32_t width_um, uint32_t height_um);

/* The same from an EDID. False where it has no timing that could be sent. */
bool profile_from_edid(struct profile *profile, const uint8_t *bytes, size_t size,
		       struct error *error);

/* The datasheet's timings that differ, `typ` first. Returns their number. */
size_t profile_timings(const struct profile *profile, struct timing timings[PROFILE_MAX_TIMINGS]);

/* By name (typ, edid, edid2, ...), or as a modeline. */
bool profile_find_timing(const struct profile *profile, const char *text, struct timing *timing,
			 struct error *error);

/* Whether the datasheet allows a timing. Where it gives a typical value alone, its own timings
 * and the connected panel's, `connected`, span the range. */
bool profile_allows(const struct profile *profile, const struct timing *timing,
		    const struct timing *connected, size_t connected_count, struct error *error);

/* Parses a pattern for this geometry, with a suggestion for a mistyped name. */
bool profile_parse_pattern(const struct geometry *geometry, const char *text,
			   struct pattern_spec *spec, struct error *error);

/* Puts a timing's figures on the geometry's timing card. */
void profile_write_card(const struct profile *profile, const struct timing *timing,
			const char *remark, struct geometry *geometry);

json_t *profile_to_json(const struct profile *profile);

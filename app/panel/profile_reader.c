#include "app/panel/profile_reader.h"

#include <string.h>

#include "app/panel/edid_dump.h"
#include "app/text/words.h"

#define UNSET UINT32_MAX

enum per_channel {
	PER_CHANNEL_NOTHING,
	PER_CHANNEL_CLOCK,
	PER_CHANNEL_ALL
};

struct draft_axis {
	uint32_t active, front_porch, sync, back_porch, positive;
};

/* The file's values, before they are checked against each other. */
struct draft {
	struct profile profile;
	uint32_t format, bits, channels;
	enum per_channel per_channel;
	double refresh_hz;
	struct draft_axis h, v;
};

bool setting_limits(const struct setting *setting, const char *value, void *field,
		    struct error *error)
{
	(void)setting;
	return range_parse(value, false, field, error);
}

static bool read_span(const struct setting *setting, const char *value, void *field,
		      struct error *error)
{
	const struct range *range = field;
	const bool whole = setting->min >= 1;

	if (!range_parse(value, true, field, error))
		return false;
	if (isnan(range->typ))
		return error_input(error, "the typical value is missing\nWrite, for example: %s",
				   setting->example);
	if (fmax(range->typ, range->max) > setting->max)
		return error_input(error, "this is above %g\nCheck its unit.", setting->max);
	if (whole &&
	    (fmod(range->min, 1) > 0 || fmod(range->typ, 1) > 0 || fmod(range->max, 1) > 0))
		return error_input(
			error, "totals are whole numbers\nWrite them with no thousands separator.");
	return true;
}

static bool read_length(const struct setting *setting, const char *value, void *field,
			struct error *error)
{
	double mm = 0;

	if (!(setting->flags & SETTING_REQUIRED && words_index("unknown", value) == 0) &&
	    !number_parse_within(value, setting->min, setting->max, &mm, error))
		return false;
	*(uint32_t *)field = (uint32_t)lround(mm * 1000);
	return true;
}

static bool read_fraction(const struct setting *setting, const char *value, void *field,
			  struct error *error)
{
	g_auto(GStrv) parts = g_strsplit(value, "/", -1);
	struct fraction *fraction = field;

	if (g_strv_length(parts) != 2 ||
	    !number_parse_whole(parts[0], 1, 10000, &fraction->numerator, error) ||
	    !number_parse_whole(parts[1], 1, 10000, &fraction->denominator, error) ||
	    fraction->numerator >= setting->max * fraction->denominator)
		return error_input(error,
				   "\"%.60s\" is not a fraction below %g\nWrite, for example: %s",
				   value, setting->max, setting->example);
	return true;
}

static bool read_edid(const struct setting *setting, const char *value, void *field,
		      struct error *error)
{
	struct profile *profile = field;
	uint32_t others = 0;
	g_autoptr(GBytes) bytes =
		edid_dump_read(setting->key, value, strlen(value), &others, error);
	const size_t size = bytes ? g_bytes_get_size(bytes) : 0;

	if (size == 0 || size % EDID_BLOCK || size > PROFILE_EDID_BYTES)
		return error_input(error, "this is not 1 to 8 whole EDID blocks of 128 bytes in "
					  "hex\n`panelbench import` writes it for you.");
	profile->edid_size = size;
	memcpy(profile->edid_bytes, g_bytes_get_data(bytes, NULL), size);
	if (!edid_parse(&profile->edid, profile->edid_bytes, size, error))
		return false;
	return profile->edid.base_sound ||
	       error_input(error, "the checksum is wrong, so a byte is mistyped\nCompare it with "
				  "the datasheet, or let `panelbench import` read it.");
}

#define DRAFT(member) SETTING_FIELD(struct draft, member)
#define FIELD(member) DRAFT(profile.member)
#define NEEDED SETTING_REQUIRED
#define LIMITS(id, name, ...)                                                                      \
	{ "optical", name, setting_limits, FIELD(optical[ITEM_##id]), "255 / 300 / -", 0, 0, 0 },

/* clang-format off */
static const struct setting keys[] = {
	{ "panel", "format", setting_whole, DRAFT(format), "1", NEEDED, 1, PROFILE_FORMAT },
	{ "panel", "name", setting_text, FIELD(name), "B140HAN01.1", NEEDED, 0, 0 },
	{ "panel", "maker", setting_text, FIELD(maker), "AU Optronics", 0, 0, 0 },
	{ "panel", "description", setting_text, FIELD(description), "14-inch", 0, 0, 0 },
	{ "panel", "width_mm", read_length, FIELD(width_um), "309.14", NEEDED, 5, 4000 },
	{ "panel", "height_mm", read_length, FIELD(height_um), "173.89", NEEDED, 5, 4000 },
	{ "panel", "bits", setting_choice, DRAFT(bits), "6|8", NEEDED, 0, 0 },

	{ "link", "type", setting_choice, FIELD(link.type), LINK_TYPES, NEEDED, 0, 0 },
	{ "link", "lanes", setting_whole, FIELD(link.lanes), "2", 0, 1, 8 },
	{ "link", "lane_gbps", setting_number, FIELD(link.lane_gbps), "2.7", 0, 1, 20 },
	{ "link", "channels", setting_whole, DRAFT(channels), "1", 0, 1, 8 },
	{ "link", "receiver_mhz", setting_limits, FIELD(link.receiver_mhz), "60 / - / 85", 0, 0, 0 },

	{ "timing", "per_channel", setting_choice, DRAFT(per_channel), "nothing|clock|all", 0, 0, 0 },
	{ "timing", "refresh_hz", setting_number, DRAFT(refresh_hz), "60", 0, 1, 2000 },
	{ "timing", "clock_mhz", read_span, FIELD(table.clock_mhz), "66.9 / 72 / 80", NEEDED, 0, 2500 },
	{ "timing", "rule_hz", setting_number, FIELD(table.rule_hz), "60", 0, 1, 2000 },
	{ "timing", "hactive", setting_whole, DRAFT(h.active), "1920", NEEDED, 1, TIMING_MAX_ACTIVE },
	{ "timing", "htotal", read_span, FIELD(table.htotal), "2000 / 2104 / 2320", NEEDED, 1, 65535 },
	{ "timing", "hfront_porch", setting_whole, DRAFT(h.front_porch), "16", NEEDED, 0, 65535 },
	{ "timing", "hsync_len", setting_whole, DRAFT(h.sync), "16", NEEDED, 0, 65535 },
	{ "timing", "hback_porch", setting_whole, DRAFT(h.back_porch), "152", 0, 0, 65535 },
	{ "timing", "hsync", setting_choice, DRAFT(h.positive), "negative|positive", NEEDED, 0, 0 },
	{ "timing", "vactive", setting_whole, DRAFT(v.active), "1080", NEEDED, 1, TIMING_MAX_ACTIVE },
	{ "timing", "vtotal", read_span, FIELD(table.vtotal), "1090 / 1116 / 3080", NEEDED, 1, 65535 },
	{ "timing", "vfront_porch", setting_whole, DRAFT(v.front_porch), "3", NEEDED, 0, 65535 },
	{ "timing", "vsync_len", setting_whole, DRAFT(v.sync), "14", NEEDED, 0, 65535 },
	{ "timing", "vback_porch", setting_whole, DRAFT(v.back_porch), "19", 0, 0, 65535 },
	{ "timing", "vsync", setting_choice, DRAFT(v.positive), "negative|positive", NEEDED, 0, 0 },

	{ "edid", "hex", read_edid, DRAFT(profile), "00 ff ff ff ff ff ff 00 ...", 0, 0, 0 },

	OPTICAL_ITEMS(LIMITS)
	{ "optical", "luminance_note", setting_text, FIELD(luminance_note), "...", SETTING_PROSE, 0, 0 },
	{ "optical", "warm_up_min", setting_whole, FIELD(warm_up_min), "30", 0, 0, 1440 },

	{ "power", "typical_pattern", setting_text, FIELD(typical_power_pattern), "mosaic", 0, 0, 0 },
	{ "power", "maximum_pattern", setting_text, FIELD(maximum_power_pattern), "black", 0, 0, 0 },
	{ "power", "off_ms", setting_whole, FIELD(power_off_ms), "500", 0, 1, 3600000 },
	{ "power", "cycle_count", setting_whole, FIELD(cycle_count), "30000", 0, 1, 1e7 },
	{ "power", "cycle_on_s", setting_number, FIELD(cycle_on_s), "30", 0, 0, 86400 },
	{ "power", "cycle_off_s", setting_number, FIELD(cycle_off_s), "30", 0, 0, 86400 },

	{ "patterns", "pattern", setting_list, FIELD(patterns), "white", NEEDED | SETTING_REPEATS, 0, 0 },

	{ "geometry", "inner_points", read_fraction, FIELD(geometry.inner_points), "1/4", 0, 0, 0.5 },
	{ "geometry", "edge_inset_mm", read_length, FIELD(geometry.edge_inset_um), "10", 0, 0, 1000 },
	{ "geometry", "spot_mm", read_length, FIELD(geometry.spot_um), "18", 0, 1, 500 },
	{ "geometry", "uniformity_level", setting_whole, FIELD(geometry.uniformity_level), "63", 0, 0, 255 },
	{ "geometry", "crosstalk_level", setting_whole, FIELD(geometry.crosstalk_level), "46", 0, 0, 255 },
	{ "geometry", "crosstalk_window_level", setting_whole, FIELD(geometry.crosstalk_window_level), "0", 0, 0, 255 },
	{ "geometry", "crosstalk_window", read_fraction, FIELD(geometry.crosstalk_window), "1/3", 0, 0, 1 },
	{ "geometry", "crosstalk_spots", read_fraction, FIELD(geometry.crosstalk_spots), "1/6", 0, 0, 0.5 },
	{ "geometry", "mosaic_columns", setting_whole, FIELD(geometry.mosaic_columns), "8", 0, 1, 256 },
	{ "geometry", "mosaic_rows", setting_whole, FIELD(geometry.mosaic_rows), "6", 0, 1, 256 },
	{ "geometry", "grayscale_bars", setting_whole, FIELD(geometry.grayscale_bars), "64", 0, 2, 256 },
	{ "geometry", "stripe_pixels", setting_whole, FIELD(geometry.stripe_pixels), "1", 0, 1, 4096 },

	{ "touch", "points", setting_whole, FIELD(touch.points), "10", 0, 1, 32 },
	{ "touch", "report_hz", setting_number, FIELD(touch.report_hz), "100", 0, 1, 2000 },
	{ "touch", "separation_mm", setting_number, FIELD(touch.separation_mm), "12", 0, 1, 200 },
	{ "touch", "area_width_mm", setting_number, FIELD(touch.width_mm), "311.4", 0, 5, 4000 },
	{ "touch", "area_height_mm", setting_number, FIELD(touch.height_mm), "175.95", 0, 5, 4000 },

	{ "notes", "note", setting_list, FIELD(notes), "...", SETTING_REPEATS | SETTING_PROSE, 0, 0 },
};
/* clang-format on */

static bool build_axis(const struct settings *file, const struct draft_axis *given,
		       struct range total, char letter, struct timing_axis *axis,
		       struct error *error)
{
	const int32_t rest =
		(int32_t)total.typ - (int32_t)(given->active + given->front_porch + given->sync);
	char key[16];

	*axis = (struct timing_axis){ (int32_t)given->active, (int32_t)given->front_porch,
				      (int32_t)given->sync, rest, given->positive };
	g_snprintf(key, sizeof(key), "%ctotal", letter);
	if (given->back_porch != UNSET && (int32_t)given->back_porch != rest) {
		g_autofree char *fix =
			(int32_t)given->back_porch == rest + axis->sync
				? g_strdup_printf("This datasheet's back porch includes the sync "
						  "width. Write %cback_porch = %d.",
						  letter, rest)
				: g_strdup_printf("Check the four parts, or leave out %cback_porch "
						  "so that it takes the rest.",
						  letter);

		error_set(error, STATUS_BAD_INPUT,
			  "%u + %u + %u + %u is %d, not the typical %s of %g\n%s", given->active,
			  given->front_porch, given->sync, given->back_porch,
			  (int32_t)total.typ - rest + (int32_t)given->back_porch, key, total.typ,
			  fix);
		g_snprintf(key, sizeof(key), "%cback_porch", letter);
	} else if (rest < 0) {
		error_set(error, STATUS_BAD_INPUT,
			  "the typical %s, %g, is less than active + front porch + sync, %d\nGive "
			  "the whole period here, not the blanking. Where a datasheet counts one "
			  "channel's pixels, set per_channel = all and halve hactive too.",
			  key, total.typ, (int32_t)total.typ - rest);
	} else if (total.min < given->active + 3) {
		error_set(error, STATUS_BAD_INPUT,
			  "the least %s, %g, leaves no room for porches and sync\nGive the whole "
			  "period here, not the blanking.",
			  key, total.min);
	} else {
		return true;
	}
	return settings_blame(file, key, error);
}

static void scale(struct range *range, uint32_t factor)
{
	*range = (struct range){ range->min * factor, range->typ * factor, range->max * factor };
}

static bool build_timing(const struct settings *file, struct draft *draft, struct error *error)
{
	struct timing *timing = &draft->profile.typical;
	struct timing_table *table = &draft->profile.table;
	const uint32_t channels = MAX(draft->channels, 1);

	if (channels > 1 && !settings_line(file, "per_channel")) {
		error_set(error, STATUS_BAD_INPUT,
			  "with %u channels, [timing] must say what its figures count\nAdd "
			  "per_channel = nothing, clock (one channel's clock) or all (its "
			  "horizontal counts too).",
			  channels);
		return settings_blame(file, "channels", error);
	}
	if (!build_axis(file, &draft->h, table->htotal, 'h', &timing->h, error) ||
	    !build_axis(file, &draft->v, table->vtotal, 'v', &timing->v, error))
		return false;
	if (draft->per_channel != PER_CHANNEL_NOTHING)
		scale(&table->clock_mhz, channels);
	if (draft->per_channel == PER_CHANNEL_ALL) {
		const int32_t n = (int32_t)channels;

		scale(&table->htotal, channels);
		timing->h = (struct timing_axis){ timing->h.active * n, timing->h.front_porch * n,
						  timing->h.sync * n, timing->h.back_porch * n,
						  timing->h.sync_positive };
	}
	timing->clock_khz = (uint32_t)lround(table->clock_mhz.typ * 1000);
	if (!timing_check(timing, error))
		return settings_blame(file, "clock_mhz", error);
	if (draft->refresh_hz > 0 &&
	    fabs(timing_refresh_hz(timing) / draft->refresh_hz - 1) > 0.05) {
		error_set(error, STATUS_BAD_INPUT,
			  "clock / (htotal x vtotal) is %.2f Hz, not the refresh_hz of %g\nCheck "
			  "all four. Where the clock is one LVDS channel's, set channels and "
			  "per_channel = clock.",
			  timing_refresh_hz(timing), draft->refresh_hz);
		return settings_blame(file, "clock_mhz", error);
	}
	if (table->rule_hz > 0 && isnan(table->clock_mhz.max)) {
		error_set(error, STATUS_BAD_INPUT,
			  "rule_hz bounds the totals by the top clock, and clock_mhz has "
			  "none\nGive clock_mhz as min / typ / max.");
		return settings_blame(file, "rule_hz", error);
	}
	return true;
}

static bool settle_level(const struct settings *file, const char *key, uint32_t *level,
			 uint32_t usual, uint32_t top, struct error *error)
{
	if (!settings_line(file, key))
		*level = usual;
	if (*level <= top)
		return true;
	error_set(error, STATUS_BAD_INPUT,
		  "%s is above this panel's top level\nLevels are the panel's own: 0 to %u.", key,
		  top);
	return settings_blame(file, key, error);
}

static bool build_geometry(const struct settings *file, struct draft *draft, struct error *error)
{
	struct profile *profile = &draft->profile;
	struct geometry *geometry = &profile->geometry;
	g_autofree struct profile *plain = g_new(struct profile, 1);

	profile_init(plain, "", &profile->typical, draft->bits ? 8 : 6, profile->width_um,
		     profile->height_um);
	profile->width_um = plain->width_um;
	profile->height_um = plain->height_um;
	geometry->bits = plain->geometry.bits;
	geometry->width_um = plain->geometry.width_um;
	geometry->height_um = plain->geometry.height_um;

	const uint32_t top = geometry_top_level(geometry);

	return settle_level(file, "uniformity_level", &geometry->uniformity_level, top, top,
			    error) &&
	       settle_level(file, "crosstalk_level", &geometry->crosstalk_level,
			    plain->geometry.crosstalk_level, top, error) &&
	       settle_level(file, "crosstalk_window_level", &geometry->crosstalk_window_level, 0,
			    top, error);
}

static bool check_pattern(const struct profile *profile, const char *text, struct error *error)
{
	struct pattern_spec spec;

	return !*text || profile_parse_pattern(&profile->geometry, text, &spec, error);
}

bool profile_read(struct profile *profile, struct lines *lines, struct error *error)
{
	struct settings file = { .rows = keys, .count = G_N_ELEMENTS(keys) };
	g_autofree struct draft *draft = g_new0(struct draft, 1);
	const struct profile *read = &draft->profile;

	profile_init(&draft->profile, "", &(struct timing){ .name = "" }, 8, 0, 0);
	draft->profile.patterns.count = 0;
	draft->h.back_porch = draft->v.back_porch = UNSET;
	if (!settings_read(&file, lines, draft, error) || !build_timing(&file, draft, error) ||
	    !build_geometry(&file, draft, error))
		return false;
	for (size_t i = 0; i < read->patterns.count; i++)
		if (!check_pattern(read, read->patterns.items[i], error))
			return error_at(error, "%s:%u: ", file.file, read->patterns.lines[i]);
	if (!check_pattern(read, read->typical_power_pattern, error))
		return settings_blame(&file, "typical_pattern", error);
	if (!check_pattern(read, read->maximum_power_pattern, error))
		return settings_blame(&file, "maximum_pattern", error);
	*profile = *read;
	if (draft->channels)
		profile->link.lanes = draft->channels;
	g_strlcpy(profile->path, lines_name(lines), sizeof(profile->path));
	return true;
}

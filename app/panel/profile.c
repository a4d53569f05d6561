#include "app/panel/profile.h"

#include <string.h>

#include "app/panel/modeline.h"
#include "app/text/words.h"

#define UM_PER_PIXEL_AT_96_DPI 265

void profile_init(struct profile *profile, const char *name, const struct timing *timing,
		  uint32_t bits, uint32_t width_um, uint32_t height_um)
{
	static const char *const patterns[] = {
		"uniformity5", "uniformity13", "crosstalk:window=off",
		"crosstalk",   "white",	       "black",
		"red",	       "green",	       "blue",
		"response",    "mosaic",       "grayscale"
	};
	const bool sized = width_um && height_um;

	memset(profile, 0, sizeof(*profile));
	g_strlcpy(profile->name, name, sizeof(profile->name));
	profile->width_um = sized ? width_um : 0;
	profile->height_um = sized ? height_um : 0;
	profile->link.receiver_mhz = RANGE_NONE;
	profile->typical = *timing;
	g_strlcpy(profile->typical.name, "typ", sizeof(profile->typical.name));
	profile->table = (struct timing_table){ { NAN, timing->clock_khz / 1e3, NAN },
						{ NAN, timing_total(&timing->h), NAN },
						{ NAN, timing_total(&timing->v), NAN },
						0 };
	for (enum item item = 0; item < ITEM_COUNT; item++)
		profile->optical[item] = RANGE_NONE;
	profile->warm_up_min = 30;
	profile->geometry = geometry_default(
		bits == 6 ? 6 : 8,
		sized ? width_um : (uint32_t)timing->h.active * UM_PER_PIXEL_AT_96_DPI,
		sized ? height_um : (uint32_t)timing->v.active * UM_PER_PIXEL_AT_96_DPI);
	for (size_t i = 0; i < G_N_ELEMENTS(patterns); i++)
		g_strlcpy(profile->patterns.items[profile->patterns.count++], patterns[i],
			  sizeof(profile->patterns.items[0]));
}

bool profile_from_edid(struct profile *profile, const uint8_t *bytes, size_t size,
		       struct error *error)
{
	struct edid edid;
	char code[16];

	if (!edid_parse(&edid, bytes, size, error))
		return false;
	const struct timing *timing = edid_first_timing(&edid);

	if (!timing)
		return error_input(error, "this EDID has no detailed timing that could be "
					  "sent\nStart from the datasheet's timing table instead.");
	g_snprintf(code, sizeof(code), "%s%04X", edid.manufacturer, edid.product_code);
	profile_init(profile, edid.part[0] ? edid.part : code, timing, edid.bits,
		     edid.width_mm * 1000, edid.height_mm * 1000);
	g_strlcpy(profile->maker, edid.manufacturer, sizeof(profile->maker));
	profile->link.type = edid.displayport ? LINK_EDP : LINK_UNKNOWN;
	profile->edid_size = MIN(size / EDID_BLOCK * EDID_BLOCK, PROFILE_EDID_BYTES);
	memcpy(profile->edid_bytes, bytes, profile->edid_size);
	profile->edid = edid;
	return true;
}

size_t profile_timings(const struct profile *profile, struct timing timings[PROFILE_MAX_TIMINGS])
{
	size_t count = 1;
	struct error flaw;

	timings[0] = profile->typical;
	for (size_t i = 0; i < profile->edid.timing_count; i++) {
		const struct timing *timing = &profile->edid.timings[i];
		bool wanted = timing_check(timing, &flaw) &&
			      timing->h.active == profile->typical.h.active &&
			      timing->v.active == profile->typical.v.active;

		for (size_t j = 0; j < count; j++)
			wanted = wanted && !timing_equal(&timings[j], timing);
		if (wanted)
			timings[count++] = *timing;
	}
	return count;
}

bool profile_find_timing(const struct profile *profile, const char *text, struct timing *timing,
			 struct error *error)
{
	g_autoptr(GString) names = g_string_new("typ");

	*timing = profile->typical;
	if (g_ascii_strcasecmp(text, "typ") == 0)
		return true;
	for (size_t i = 0; i < profile->edid.timing_count; i++) {
		*timing = profile->edid.timings[i];
		if (g_ascii_strcasecmp(text, timing->name) == 0)
			return timing_check(timing, error);
		g_string_append_printf(names, ", %s", timing->name);
	}
	if (g_ascii_strncasecmp(text, "edid", 4) == 0)
		return error_input(error, "%s has no timing \"%.20s\"\nIt has: %s.", profile->name,
				   text, names->str);
	return modeline_parse(text, timing, error);
}

enum quantity {
	CLOCK,
	HTOTAL,
	VTOTAL
};

static double quantity_of(const struct timing *timing, enum quantity quantity)
{
	return quantity == CLOCK ? timing->clock_khz / 1e3
				 : timing_total(quantity == HTOTAL ? &timing->h : &timing->v);
}

static bool within(const struct profile *profile, const struct timing *timing,
		   enum quantity quantity, const GArray *known, struct error *error)
{
	static const char *const names[] = { "clock in MHz", "horizontal total", "vertical total" };
	const struct timing_table *table = &profile->table;
	const struct range given = quantity == CLOCK	? table->clock_mhz
				   : quantity == HTOTAL ? table->htotal
							: table->vtotal;
	const double value = quantity_of(timing, quantity);
	double low = given.typ;
	double high = quantity != CLOCK && table->rule_hz > 0 ? TIMING_MAX_TOTAL : given.typ;

	for (guint i = 0; i < known->len; i++) {
		low = fmin(low, quantity_of(&g_array_index(known, struct timing, i), quantity));
		high = fmax(high, quantity_of(&g_array_index(known, struct timing, i), quantity));
	}
	low = isnan(given.min) ? low : given.min;
	high = isnan(given.max) ? high : given.max;
	return (value > low - 5e-4 && value < high + 5e-4) ||
	       error_input(error, "the %s, %g, is outside %s's range of %g to %g", names[quantity],
			   value, profile->name, low, high);
}

bool profile_allows(const struct profile *profile, const struct timing *timing,
		    const struct timing *connected, size_t connected_count, struct error *error)
{
	const struct timing *typical = &profile->typical;
	const struct timing_table *table = &profile->table;
	g_autoptr(GArray) known = g_array_new(FALSE, FALSE, sizeof(struct timing));
	struct timing own[PROFILE_MAX_TIMINGS];
	const size_t own_count = profile_timings(profile, own);

	for (size_t i = 0; i < own_count + connected_count; i++) {
		const struct timing *each = i < own_count ? &own[i] : &connected[i - own_count];

		if (timing_equal(each, timing))
			return true;
		if (each->h.active == typical->h.active && each->v.active == typical->v.active)
			g_array_append_val(known, *each);
	}
	if (timing->h.active != typical->h.active || timing->v.active != typical->v.active)
		return error_input(error, "the timing is %dx%d, and %s is %dx%d", timing->h.active,
				   timing->v.active, profile->name, typical->h.active,
				   typical->v.active);
	if (!within(profile, timing, CLOCK, known, error) ||
	    !within(profile, timing, HTOTAL, known, error) ||
	    !within(profile, timing, VTOTAL, known, error))
		return false;
	if (table->rule_hz * quantity_of(timing, HTOTAL) * quantity_of(timing, VTOTAL) >=
	    table->clock_mhz.max * 1e6)
		return error_input(error,
				   "%d x %d x %g Hz is outside %s's rule that it stay under %g MHz",
				   timing_total(&timing->h), timing_total(&timing->v),
				   table->rule_hz, profile->name, table->clock_mhz.max);
	return true;
}

bool profile_parse_pattern(const struct geometry *geometry, const char *text,
			   struct pattern_spec *spec, struct error *error)
{
	struct pattern_error problem;

	if (pattern_spec_parse(spec, text, geometry, &problem))
		return true;
	if (!problem.unknown_name[0])
		return error_input(error, "%s", problem.text);

	struct suggestion suggestion = { .typed = problem.unknown_name };

	for (size_t i = 0; pattern_at(i); i++)
		suggestion_offer(&suggestion, pattern_at(i)->name);
	return error_input(error, "%s\n%s`panelbench patterns` lists them.", problem.text,
			   suggestion.text);
}

void profile_write_card(const struct profile *profile, const struct timing *timing,
			const char *remark, struct geometry *geometry)
{
	char(*card)[sizeof(geometry->card[0])] = geometry->card;

	g_snprintf(card[0], sizeof(card[0]), "%.40s  %s", profile->name, timing->name);
	g_snprintf(card[1], sizeof(card[1]), "%d x %d  %.3f Hz", timing->h.active, timing->v.active,
		   timing_refresh_hz(timing));
	g_snprintf(card[2], sizeof(card[2]), "Clock %.3f MHz", timing->clock_khz / 1e3);
	for (int i = 0; i < 2; i++) {
		const struct timing_axis *axis = i ? &timing->v : &timing->h;

		g_snprintf(card[3 + i], sizeof(card[0]), "%c %d + %d + %d + %d = %d", "HV"[i],
			   axis -> active, axis -> front_porch, axis -> sync, axis -> back_porch,
			   timing_total(axis));
	}
	g_strlcpy(card[5], remark, sizeof(card[0]));
}

static json_t *list_to_json(const struct text_list *list)
{
	json_t *array = json_array();

	for (size_t i = 0; i < list->count; i++)
		json_array_append_new(array, document_text(list->items[i]));
	return array;
}

static json_t *known(double value)
{
	return document_number(value > 0 ? value : NAN);
}

json_t *profile_to_json(const struct profile *profile)
{
	const struct timing_table *table = &profile->table;
	g_autofree char *hex = edid_hex(profile->edid_bytes, profile->edid_size);
	json_t *timings = json_pack("[o]", timing_to_json(&profile->typical));
	json_t *optical = json_object();

	for (size_t i = 0; i < profile->edid.timing_count; i++)
		json_array_append_new(timings, timing_to_json(&profile->edid.timings[i]));
	for (enum item item = 0; item < ITEM_COUNT; item++)
		if (!range_is_empty(profile->optical[item]))
			json_object_set_new(optical, item_infos[item].name,
					    range_to_json(profile->optical[item]));
	return json_pack(
		"{so so so so si si so so si ss so s{so so so so} so so s{so so so} so so}", "name",
		document_text(profile->name), "maker", document_text(profile->maker), "description",
		document_text(profile->description), "path", document_text(profile->path), "width",
		profile->typical.h.active, "height", profile->typical.v.active, "width_mm",
		known(profile->width_um / 1e3), "height_mm", known(profile->height_um / 1e3),
		"bits", (int)profile->geometry.bits, "link", link_describe(&profile->link).text,
		"timings", timings, "ranges", "clock_mhz", range_to_json(table->clock_mhz),
		"htotal", range_to_json(table->htotal), "vtotal", range_to_json(table->vtotal),
		"rule_hz", known(table->rule_hz), "edid", document_text(hex), "optical", optical,
		"power", "typical_pattern", document_text(profile->typical_power_pattern),
		"maximum_pattern", document_text(profile->maximum_power_pattern), "off_ms",
		known(profile->power_off_ms), "patterns", list_to_json(&profile->patterns), "notes",
		list_to_json(&profile->notes));
}

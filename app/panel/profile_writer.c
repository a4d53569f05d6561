#include "app/panel/profile_writer.h"

static void write_length(GString *out, const char *key, uint32_t um)
{
	if (um >= 5000 && um <= 4000000)
		g_string_append_printf(out, "%s = %g\n", key, um / 1e3);
	else
		g_string_append_printf(out, "%s = unknown\n", key);
}

static void write_span(GString *out, const char *key, struct range range)
{
	if (isnan(range.min) && isnan(range.max))
		g_string_append_printf(out, "%s = %.10g\n# %s = MIN / %.10g / MAX\n", key,
				       range.typ, key, range.typ);
	else
		g_string_append_printf(out, "%s = %s\n", key, range_format(range).text);
}

static void write_axis(GString *out, char letter, const struct timing_axis *axis,
		       struct range total)
{
	g_string_append_printf(out, "%cactive = %d\n", letter, axis->active);
	write_span(out, letter == 'h' ? "htotal" : "vtotal", total);
	g_string_append_printf(
		out, "%cfront_porch = %d\n%csync_len = %d\n%cback_porch = %d\n%csync = %s\n",
		letter, axis->front_porch, letter, axis->sync, letter, axis->back_porch, letter,
		axis->sync_positive ? "positive" : "negative");
}

static void write_edid(GString *out, const struct profile *profile)
{
	g_string_append(out, profile->edid_size ? "\n[edid]\nhex ="
						: "\n[edid]\n# hex = 00 ff ff ff ff ff ff 00 ...");
	for (size_t i = 0; i < profile->edid_size; i++)
		g_string_append_printf(out, "%s %02x", i % 16 ? "" : "\n   ",
				       profile->edid_bytes[i]);
	g_string_append_c(out, '\n');
}

static void write_optical(GString *out, const struct profile *profile)
{
	g_string_append(out, "\n# Fill these in from the optical table. Until then they are "
			     "reported and not judged.\n[optical]\n");
	for (enum item item = 0; item < ITEM_COUNT; item++)
		if (profile->edid_size && item >= ITEM_RED_X && item <= ITEM_WHITE_Y)
			g_string_append_printf(out, "# %s = MIN / %.3f / MAX\n",
					       item_infos[item].name,
					       profile->edid.chroma[item - ITEM_RED_X]);
		else
			g_string_append_printf(out, "# %s = MIN / TYP / MAX\n",
					       item_infos[item].name);
}

char *profile_write(const struct profile *profile, const struct findings *findings)
{
	g_auto(GStrv) links = g_strsplit(LINK_TYPES, "|", -1);
	g_autofree char *name = g_strdelimit(g_strdup(profile->name), "\"'#;", '_');
	GString *out = g_string_new("# Started by panelbench import. Ranges are min / typ / max, "
				    "with - for one that the\n"
				    "# datasheet lacks. A commented key takes the place of the one "
				    "above it, if any.\n\n");

	g_string_append_printf(out, "[panel]\nformat = %d\nname = %s\n%smaker = %s\n",
			       PROFILE_FORMAT, name, profile->maker[0] ? "" : "# ", profile->maker);
	write_length(out, "width_mm", profile->width_um);
	write_length(out, "height_mm", profile->height_um);
	g_string_append_printf(
		out, "bits = %u\n\n[link]\ntype = %s\n# lanes = 2\n# channels = 1\n\n[timing]\n",
		profile->geometry.bits, links[profile->link.type]);
	write_span(out, "clock_mhz", profile->table.clock_mhz);
	write_axis(out, 'h', &profile->typical.h, profile->table.htotal);
	write_axis(out, 'v', &profile->typical.v, profile->table.vtotal);
	write_edid(out, profile);
	write_optical(out, profile);
	g_string_append(out, "\n[power]\n# off_ms = 500\n# typical_pattern = mosaic\n# "
			     "maximum_pattern = white\n\n[patterns]\n");
	for (size_t i = 0; i < profile->patterns.count; i++)
		g_string_append_printf(out, "pattern = %s\n", profile->patterns.items[i]);
	g_string_append(out, "\n[notes]\n");
	for (size_t i = 0; i < findings->count; i++)
		g_string_append_printf(out, "note = %s\n", findings->items[i]);
	return g_string_free(out, FALSE);
}

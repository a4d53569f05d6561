#include "app/panel/modeline.h"

#include <math.h>
#include <string.h>

#include "app/text/lines.h"
#include "app/text/number.h"
#include "app/text/words.h"

#define MAX_TEXT 1000

#define KMSTEST_AXIS "(\\d+)/(\\d+)/(\\d+)/(\\d+)(?:/([+-]))?"
#define KMSTEST_MODE "(?<![\\d.])(\\d+)," KMSTEST_AXIS "," KMSTEST_AXIS "(,i)?(?=[\\s'\"]|$)"

/* The X server's log has a prefix, a rate joined to the name, and a remark in brackets. */
#define X_KEYWORD "(?:.*\\b(?:modeline|newmode):?\\h+)?"
#define X_NAME "(?:\"[^\"]*\"\\S*\\h+|\\S*[a-z_]\\S*\\h+)?"
#define X_AXIS "\\h+(\\d+)\\h+(\\d+)\\h+(\\d+)\\h+(\\d+)"
#define X_MODE "^\\h*" X_KEYWORD X_NAME "([\\d.,]+)" X_AXIS X_AXIS "(\\h[^#(\\n]*)?(?:[#(].*)?$"

static bool parse_count(const char *text, int32_t *count, struct error *error)
{
	uint32_t value = 0;

	if (!number_parse_whole(text, 0, TIMING_MAX_TOTAL, &value, error))
		return false;
	*count = (int32_t)value;
	return true;
}

static bool parse_axis(char *const *words, struct timing_axis *axis, struct error *error)
{
	return parse_count(words[0], &axis->active, error) &&
	       parse_count(words[1], &axis->front_porch, error) &&
	       parse_count(words[2], &axis->sync, error) &&
	       parse_count(words[3], &axis->back_porch, error);
}

static bool parse_clock(const char *text, double khz_per_unit, struct timing *timing,
			struct error *error)
{
	double clock = 0;

	if (!number_parse_within(text, 0, TIMING_MAX_CLOCK_KHZ / khz_per_unit, &clock, error))
		return error_at(error, "clock in %s: ", khz_per_unit > 1 ? "MHz" : "Hz");
	timing->clock_khz = (uint32_t)lround(clock * khz_per_unit);
	return true;
}

static bool parse_kmstest(char **parts, struct timing *timing, struct error *error)
{
	const guint count = g_strv_length(parts);

	timing->h.sync_positive = parts[6][0] == '+';
	timing->v.sync_positive = count > 11 && parts[11][0] == '+';
	timing->interlaced = count > 12 && parts[12][0];
	return parse_clock(parts[1], 1e-3, timing, error) &&
	       parse_axis(parts + 2, &timing->h, error) && parse_axis(parts + 7, &timing->v, error);
}

/* A modeline counts from the start of the active area. */
static void edges_to_lengths(struct timing_axis *axis)
{
	axis->back_porch -= axis->sync;
	axis->sync -= axis->front_porch;
	axis->front_porch -= axis->active;
}

static bool parse_x(char *const *parts, struct timing *timing, struct error *error)
{
	g_auto(GStrv) flags = g_strsplit_set(parts[10] ? parts[10] : "", " \t\"", -1);

	for (char **flag = flags; *flag; flag++) {
		uint32_t index = 0;

		if (!**flag)
			continue;
		if (!words_choose("+hsync|+vsync|interlace|-hsync|-vsync", *flag, &index, error))
			return error_at(error, "modeline flag ");
		timing->h.sync_positive |= index == 0;
		timing->v.sync_positive |= index == 1;
		timing->interlaced |= index == 2;
	}
	if (!parse_clock(parts[1], 1e3, timing, error) ||
	    !parse_axis(parts + 2, &timing->h, error) || !parse_axis(parts + 6, &timing->v, error))
		return false;
	edges_to_lengths(&timing->h);
	edges_to_lengths(&timing->v);
	return true;
}

static char **match(const char *pattern, const char *text)
{
	g_autoptr(GRegex) regex =
		g_regex_new(pattern, G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
	g_autoptr(GMatchInfo) info = NULL;

	return g_regex_match(regex, text, 0, &info) ? g_match_info_fetch_all(info) : NULL;
}

bool modeline_parse(const char *text, struct timing *timing, struct error *error)
{
	g_autoptr(Lines) lines = lines_from_memory("the timing", text, strlen(text));
	g_autofree char *plain = strlen(text) <= MAX_TEXT ? lines_rest(lines, error) : NULL;
	g_auto(GStrv) kmstest = plain ? match(KMSTEST_MODE, plain) : NULL;
	g_auto(GStrv) x = plain ? match(X_MODE, plain) : NULL;

	*timing = (struct timing){ .name = "custom" };
	if (!kmstest && !x)
		return error_input(
			error,
			"\"%.120s\" is not a timing\nGive typ, edid, edid2, native, a modeline "
			"such as\n\"141.0 1920 1936 1952 2104 1080 1083 1097 1116 -hsync "
			"-vsync\",\nor kmstest's 141000000,1920/16/16/152/-,1080/3/14/19/-",
			text);
	return (kmstest ? parse_kmstest(kmstest, timing, error) : parse_x(x, timing, error)) &&
	       timing_check(timing, error);
}

static char sign(const struct timing_axis *axis)
{
	return axis->sync_positive ? '+' : '-';
}

char *modeline_numbers(const struct timing *timing)
{
	GString *out = g_string_new(NULL);

	g_string_printf(out, "%u.%03u", timing->clock_khz / 1000, timing->clock_khz % 1000);
	for (int i = 0; i < 2; i++) {
		const struct timing_axis *axis = i ? &timing->v : &timing->h;
		/* An interlaced frame has two fields' blanking, and the line that they share. */
		const int32_t fields = i && timing->interlaced ? 2 : 1;
		const int32_t start = axis->active + fields * axis->front_porch;
		const int32_t end = start + fields * axis->sync;

		g_string_append_printf(out, " %d %d %d %d", axis->active, start, end,
				       end + fields * axis->back_porch + fields - 1);
	}
	g_string_append_printf(out, " %chsync %cvsync%s", sign(&timing->h), sign(&timing->v),
			       timing->interlaced ? " interlace" : "");
	return g_string_free(out, FALSE);
}

static char *mode_name(const struct timing *timing)
{
	return g_strdup_printf("\"%dx%d_%.2f\"", timing->h.active, timing->v.active,
			       timing_refresh_hz(timing));
}

char *modeline_x(const struct timing *timing)
{
	g_autofree char *name = mode_name(timing);
	g_autofree char *numbers = modeline_numbers(timing);

	return g_strdup_printf("Modeline %s %s", name, numbers);
}

char *modeline_xrandr(const struct timing *timing, const char *output)
{
	g_autofree char *name = mode_name(timing);
	g_autofree char *numbers = modeline_numbers(timing);
	g_autofree char *quoted = g_regex_match_simple("^[\\w.-]+\\z", output, G_REGEX_RAW, 0)
					  ? g_strdup(output)
					  : g_shell_quote(output);

	return g_strdup_printf(
		"xrandr --newmode %s %s\nxrandr --addmode %s %s\nxrandr --output %s --mode %s",
		name, numbers, quoted, name, quoted, name);
}

char *modeline_kmstest(const struct timing *timing)
{
	const struct timing_axis *h = &timing->h;
	const struct timing_axis *v = &timing->v;

	return g_strdup_printf("%u000,%d/%d/%d/%d/%c,%d/%d/%d/%d/%c", timing->clock_khz, h->active,
			       h->front_porch, h->sync, h->back_porch, sign(h), v->active,
			       v->front_porch, v->sync, v->back_porch, sign(v));
}

char *modeline_dts(const struct timing *timing)
{
	GString *out = g_string_new(NULL);

	g_string_printf(out, "panel-timing {\n\tclock-frequency = <%u000>;\n", timing->clock_khz);
	for (const char *name = "hv"; *name; name++) {
		const struct timing_axis *axis = *name == 'h' ? &timing->h : &timing->v;

		g_string_append_printf(
			out,
			"\t%cactive = <%d>;\n\t%cfront-porch = <%d>;\n\t%csync-len = <%d>;\n"
			"\t%cback-porch = <%d>;\n\t%csync-active = <%d>;\n",
			*name, axis->active, *name, axis->front_porch, *name, axis->sync, *name,
			axis->back_porch, *name, axis->sync_positive);
	}
	return g_string_free(g_string_append(out, "};"), FALSE);
}

#include "app/optics/trace_layout.h"

#include <string.h>

#include "app/text/number.h"
#include "app/text/words.h"

#define MAX_HEADER_ROWS 1000
#define TIME_NAMES "time|t|x|x-axis|second|seconds|zeit|temps|timestamp"
#define TEK_TIME 3 /* Tektronix TDS and TBS keep settings beside the data */

/* The last two rows above the data: names, and perhaps units. */
struct header {
	size_t count;
	struct heading names[TABLE_MAX_CELLS];
	char titles[TABLE_MAX_CELLS][48];
	bool is_setting;
	double increment_s; /* Rigol's; else 0 */
};

/* 0 where it is no unit of time. */
static double seconds_in(const char *unit)
{
	static const struct {
		const char *names;
		double seconds;
	} units[] = { { "s|sec|secs|second|seconds", 1 },
		      { "ms|msec|millisecond|milliseconds", 1e-3 },
		      { "us|\u00b5s|\u03bcs|usec|microsecond|microseconds", 1e-6 },
		      { "ns|nsec|nanosecond|nanoseconds", 1e-9 } };

	for (size_t i = 0; i < G_N_ELEMENTS(units); i++)
		if (words_index(units[i].names, unit) >= 0)
			return units[i].seconds;
	return 0;
}

static size_t find_name(const struct header *header, const char *names)
{
	size_t i = 0;

	while (i < header->count && words_index(names, header->names[i].name) < 0)
		i++;
	return i;
}

/* By its name, or in any other language by its unit. */
static size_t find_time(const struct header *header)
{
	const size_t named = find_name(header, TIME_NAMES);

	return named == header->count && named > 0 && !header->is_setting &&
			       seconds_in(header->names[0].unit) > 0
		       ? 0
		       : named;
}

static bool is_unit_row(const struct header *header, const struct row *row)
{
	const size_t time = find_time(header);
	const struct heading unit = table_heading(row->cells[time < header->count ? time : 0]);

	if (time == header->count)
		return header->count && !header->is_setting && !unit.name[0] &&
		       seconds_in(unit.unit) > 0;
	return unit.name[0] ? seconds_in(unit.name) > 0 || strcmp(unit.name, "sequence") == 0
			    : unit.unit[0];
}

static bool take_units(struct header *header, struct table *table, const struct row *row,
		       struct error *error)
{
	const size_t increment = find_name(header, "increment");

	for (size_t i = 0; i < header->count; i++) {
		const struct heading unit = table_heading(row->cells[i]);

		g_strlcpy(header->names[i].unit, unit.unit[0] ? unit.unit : unit.name,
			  sizeof(header->names[i].unit));
	}
	if (increment == header->count)
		return true;
	header->count = MIN(increment, find_name(header, "start"));
	return table_number(table, row->cells[increment], &header->increment_s, error) &&
	       (header->increment_s > 0 || error_input(error, "the increment is not above zero"));
}

static bool holds_digit(const struct row *row)
{
	for (size_t i = 0; i < row->count; i++)
		if (g_ascii_isdigit(row->cells[i][strspn(row->cells[i], "+-.")]))
			return true;
	return false;
}

static void take_names(struct header *header, const struct row *row)
{
	*header = (struct header){ .count = MIN(row->count, LAYOUT_NO_COLUMN),
				   .is_setting = row->count < 2 || holds_digit(row) };
	for (size_t i = 0; i < header->count; i++) {
		struct heading *heading = &header->names[i];

		*heading = table_heading(row->cells[i]);
		g_strlcpy(header->titles[i], row->cells[i], sizeof(header->titles[i]));
		if (!heading->unit[0] && (g_str_has_prefix(heading->name, "time ") ||
					  g_str_has_prefix(heading->name, "t "))) {
			char *space = strchr(heading->name, ' ');

			*space = '\0'; /* time_ms */
			g_strlcpy(heading->unit, space + 1, sizeof(heading->unit));
		}
	}
}

static bool is_tek_row(const struct row *row)
{
	return row->count == TEK_TIME + 2 && !table_is_number(row->cells[0]) &&
	       words_index("sequence", row->cells[0]) < 0 && !table_is_number(row->cells[2]) &&
	       table_is_number(row->cells[TEK_TIME]) && table_is_number(row->cells[TEK_TIME + 1]);
}

static bool is_data_row(const struct header *header, const struct row *row)
{
	const size_t time = find_time(header);

	/* A spoilt first sample must not be taken for a new header. "Time,12:05" is a setting. */
	if (time < header->count && !header->is_setting && holds_digit(row))
		return true;
	return table_is_number(row->cells[time < header->count ? time : 0]) &&
	       (time < header->count || table_is_number(row->cells[row->count - 1])) &&
	       (row->count > 1 || time < header->count);
}

static bool names_channel(const struct header *header, size_t column, const char *channel)
{
	const char *name = header->names[column].name;
	const char *wanted = channel;

	if (column >= header->count)
		return false;
	if (g_ascii_strcasecmp(header->titles[column], channel) == 0)
		return true;
	for (const char *const *prefix = (const char *const[]){ "channel", "ch", NULL }; *prefix;
	     prefix++) {
		name += g_str_has_prefix(name, *prefix) ? strlen(*prefix) : 0;
		wanted +=
			g_ascii_strncasecmp(wanted, *prefix, strlen(*prefix)) ? 0 : strlen(*prefix);
	}
	return g_ascii_strcasecmp(name + strspn(name, " "), wanted + strspn(wanted, " ")) == 0;
}

static bool is_channel(const struct header *header, const struct trace_layout *layout,
		       size_t column)
{
	return column != layout->time &&
	       (column >= header->count ||
		words_index("index|sample|no|no.|n|", header->names[column].name) < 0);
}

static bool choose_channel(struct trace_layout *layout, const struct header *header, size_t first,
			   const char *channel, struct error *error)
{
	g_autoptr(GString) names = g_string_new(NULL);
	uint32_t wanted = channel ? 0 : 1;
	uint32_t count = 0;
	bool named = false;

	if (channel)
		number_parse_whole(channel, 1, TABLE_MAX_CELLS, &wanted, error);
	layout->value = LAYOUT_NO_COLUMN;
	for (size_t i = first; i < layout->width; i++) {
		if (!is_channel(header, layout, i))
			continue;

		g_autofree char *title = i < header->count && header->titles[i][0]
						 ? g_strdup(header->titles[i])
						 : g_strdup_printf("%u", count + 1);
		const bool matches = channel && names_channel(header, i, channel);

		g_string_append_printf(names, "%s%s", count++ ? ", " : "", title);
		if (!named && (matches || count == wanted)) {
			named = matches;
			layout->value = i;
			g_strlcpy(layout->channel, title, sizeof(layout->channel));
		}
	}
	if (!count)
		return error_input(error,
				   "there is one column alone\nA trace needs time and value.");
	return layout->value != LAYOUT_NO_COLUMN ||
	       error_input(error, "there is no channel %.40s\nIt has: %.400s.", channel,
			   names->str);
}

static bool settle(struct trace_layout *layout, const struct header *header, const struct row *row,
		   const char *channel, struct error *error)
{
	const size_t time = find_time(header);
	const bool headed = time < header->count;
	const char *unit = headed ? header->names[time].unit : "";

	*layout = (struct trace_layout){ .time = headed ? time : 0,
					 .seconds = *unit ? seconds_in(unit) : 1,
					 .width = headed ? header->count
							 : MIN(row->count, LAYOUT_NO_COLUMN) };
	if (header->increment_s > 0)
		layout->seconds = header->increment_s;
	if (layout->seconds == 0)
		return error_input(
			error,
			"the time is in \"%s\", which is no unit of time\nExport it with "
			"a time column in s, ms, us or ns.",
			unit);
	if (header->increment_s > 0 && row->count + 1 == header->count) {
		/* The rows lack their index, so each channel stands one column to the left. */
		if (!choose_channel(layout, header, 0, channel, error))
			return false;
		layout->time = LAYOUT_NO_COLUMN;
		layout->value--;
		return true;
	}
	return choose_channel(
		layout, headed || header->count == row->count ? header : &(struct header){ 0 }, 0,
		channel, error);
}

const struct row *trace_layout_find(struct trace_layout *layout, struct table *table,
				    const char *channel, struct error *error)
{
	struct header header = { 0 };
	const struct row *row = NULL;
	bool sound = true;

	for (int i = 0; sound && i < MAX_HEADER_ROWS && (row = table_next(table)); i++) {
		if (is_unit_row(&header, row)) {
			sound = take_units(&header, table, row, error);
		} else if (is_data_row(&header, row)) {
			if (settle(layout, &header, row, channel, error))
				return row;
			sound = false;
		} else if (is_tek_row(row)) {
			*layout = (struct trace_layout){ TEK_TIME, 0, 1, TEK_TIME + 2, "" };
			if (choose_channel(layout, &(struct header){ 0 }, TEK_TIME,
					   words_index("ch1", channel ? channel : "") ? channel
										      : NULL,
					   error))
				return row;
			sound = false;
		} else {
			take_names(&header, row);
		}
	}
	if (!sound)
		table_blame(table, error);
	else if (table_check(table, error))
		error_set(error, STATUS_BAD_INPUT,
			  "%s holds no samples\nA trace is a CSV file with a time and a value on "
			  "each row.",
			  table_name(table));
	return NULL;
}

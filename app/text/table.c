#include "app/text/table.h"

#include <math.h>
#include <string.h>

#include "app/text/number.h"

#define SAMPLE_LINES 200
#define MAX_QUOTED_LINES 50

struct table {
	struct lines *lines;
	GPtrArray *sample; /* the first lines, which are read twice */
	uint32_t line;
	char separator;
	bool has_points, has_commas; /* as decimal marks, beyond doubt */
	GString *joined;	     /* a row whose quoted cell holds line breaks */
	struct error error;
	struct row row;
};

static bool is_blank(char c, char separator)
{
	return (c == ' ' || c == '\t') && (c != separator || c == ' ');
}

static char *skip_blanks(char *text, char separator)
{
	while (is_blank(*text, separator))
		text++;
	return text;
}

/* Unquotes in place. Returns what follows the closing quote, or NULL where there is none. */
static char *unquote(char *cell, char **end)
{
	*end = cell;
	for (char *c = cell + 1; *c; c++) {
		if (*c == '"' && *++c != '"')
			return c;
		*(*end)++ = *c;
	}
	return NULL;
}

/* False where a quote is still open at the end. Cells past the limit are dropped. */
static bool split(char *text, char separator, struct row *row)
{
	size_t count = 0;
	const size_t before = row->count;

	row->count = 0;
	for (bool more = true; more && count < TABLE_MAX_CELLS; count++) {
		char *cell = skip_blanks(text, separator);
		char *end = cell;

		text = *cell == '"' ? unquote(cell, &end) : cell;
		if (!text)
			return false;
		if (text == end)
			text = end = strchrnul(text, separator);
		while (*text && *text != separator)
			*end++ = *text++;
		more = *text++;
		while (end > cell && (end[-1] == ' ' || end[-1] == '\t'))
			end--;
		*end = '\0';
		row->cells[count] = skip_blanks(cell, '\0');
		row->count = *row->cells[count] ? count + 1 : row->count;
	}
	for (size_t i = row->count; i < MAX(before, count); i++)
		row->cells[i] = "";
	return true;
}

static bool is_comment(const char *line)
{
	return line[0] == '#' && (line[1] < 'A' || strchr(line, '/') != line + 2);
}

static bool holds_unquoted(const char *line, char separator)
{
	bool quoted = false;

	for (const char *c = line + strspn(line, " "); *c; c++) {
		quoted ^= *c == '"';
		if (*c == separator && !quoted && c[strspn(c, " \t")])
			return true;
	}
	return false;
}

/* Commas may be decimal marks, so any other separator that most lines have comes first. */
static char find_separator(const GPtrArray *sample)
{
	static const char candidates[] = "\t;|,";
	uint32_t counts[sizeof(candidates)] = { 0 };
	uint32_t most = 0;

	for (guint i = 0; i < sample->len; i++)
		for (size_t j = 0; candidates[j] && !is_comment(sample->pdata[i]); j++) {
			counts[j] += holds_unquoted(sample->pdata[i], candidates[j]);
			most = MAX(most, counts[j]);
		}
	for (size_t j = 0; candidates[j]; j++)
		if (counts[j] * 2 > most && most * 4 > MIN(sample->len, SAMPLE_LINES) / 4)
			return candidates[j];
	return ' ';
}

/* The whole cell, with `mark` as its decimal mark. */
static bool scan(const char *cell, char mark, double *value)
{
	const char *end = number_scan(cell, mark, value);

	return end && !*end;
}

/* 1.234 and 12,345: the mark may be a thousands separator. */
static bool is_doubtful(const char *cell)
{
	const char *digits = cell + (*cell == '-' || *cell == '+');
	const size_t whole = strspn(digits, "0123456789");

	return whole >= 1 && whole <= 3 && digits[0] != '0' && digits[whole] &&
	       strspn(digits + whole + 1, "0123456789") == 3 && !digits[whole + 4];
}

static void learn_mark(struct table *table, const char *cell)
{
	double value = 0;

	if (is_doubtful(cell))
		return;
	table->has_points |= strchr(cell, '.') && scan(cell, '.', &value);
	table->has_commas |= strchr(cell, ',') && scan(cell, ',', &value);
}

static void clear_row(struct row *row)
{
	for (size_t i = 0; i < TABLE_MAX_CELLS; i++)
		row->cells[i] = "";
}

struct table *table_create(struct lines *lines)
{
	if (!lines)
		return NULL;

	struct table *table = g_new0(struct table, 1);
	const char *line = NULL;

	table->lines = lines;
	table->joined = g_string_new(NULL);
	table->sample = g_ptr_array_new_with_free_func(g_free);
	while (table->sample->len < SAMPLE_LINES && (line = lines_next(lines)))
		g_ptr_array_add(table->sample, g_strdup(line));
	table->separator = find_separator(table->sample);
	for (guint i = 0; i < table->sample->len; i++) {
		g_autofree char *copy = g_strdup(table->sample->pdata[i]);
		struct row row = { 0 };

		if (!is_comment(copy) && split(copy, table->separator, &row))
			for (size_t j = 0; j < row.count; j++)
				learn_mark(table, row.cells[j]);
	}
	clear_row(&table->row);
	return table;
}

void table_destroy(struct table *table)
{
	if (!table)
		return;
	lines_destroy(table->lines);
	g_ptr_array_unref(table->sample);
	g_string_free(table->joined, TRUE);
	g_free(table);
}

static char *next_line(struct table *table)
{
	return table->line++ < table->sample->len ? table->sample->pdata[table->line - 1]
						  : lines_next(table->lines);
}

static bool split_quoted(struct table *table, const char *line)
{
	g_autoptr(GString) text = g_string_new(line);

	for (int i = 0; i < MAX_QUOTED_LINES && line; i++) {
		clear_row(&table->row);
		if (split(g_string_assign(table->joined, text->str)->str, table->separator,
			  &table->row))
			return true;
		line = next_line(table);
		g_string_append_printf(text, " %s", line ? line : "");
	}
	error_set(&table->error, STATUS_BAD_INPUT,
		  "a quote opens here and never closes\nRemove it, or close it.");
	return table_blame(table, &table->error);
}

const struct row *table_next(struct table *table)
{
	while (table->error.status == STATUS_OK) {
		char *line = next_line(table);

		if (!line)
			break;
		table->row.line = table->line;
		if (is_comment(line) ||
		    (table->line == 1 && g_ascii_strncasecmp(line, "sep=", 4) == 0))
			continue;
		if ((strchr(line, '"') ? split_quoted(table, line)
				       : split(line, table->separator, &table->row)) &&
		    table->row.count)
			return &table->row;
	}
	return NULL;
}

bool table_check(const struct table *table, struct error *error)
{
	if (!lines_check(table->lines, error))
		return false;
	if (table->error.status != STATUS_OK)
		*error = table->error;
	return table->error.status == STATUS_OK;
}

const char *table_name(const struct table *table)
{
	return lines_name(table->lines);
}

/* 1,234.5 and 1.234,5 can mean one thing only. */
static bool scan_grouped(const char *cell, double *value)
{
	char plain[32];
	size_t length = 0;

	if (strlen(cell) >= sizeof(plain) || !strpbrk(cell, ".,") ||
	    !g_regex_match_simple("^[-+]?[1-9]\\d{0,2}([., '])\\d{3}(?:\\1\\d{3})*(?!\\1)[.,]\\d+$",
				  cell, G_REGEX_RAW, 0))
		return false;
	for (const char *c = cell; *c; c++)
		if (!strchr("., '", *c) || !strpbrk(c + 1, ".,"))
			plain[length++] = (char)(*c == ',' ? '.' : *c);
	plain[length] = '\0';
	return scan(plain, '.', value);
}

bool table_is_number(const char *cell)
{
	double value = 0;

	return scan(cell, '.', &value) || scan(cell, ',', &value) || scan_grouped(cell, &value);
}

bool table_number(struct table *table, const char *cell, double *value, struct error *error)
{
	const bool commas_usual =
		!table->has_points && (table->has_commas || table->separator == ';');

	if (!table->has_commas && scan(cell, '.', value))
		return true;
	if ((commas_usual && scan(cell, ',', value)) || scan_grouped(cell, value))
		return true;
	if (!scan(cell, '.', value) && !scan(cell, ',', value))
		return error_input(error, "\"%.60s\" is not a number", cell);
	if (is_doubtful(cell) && strpbrk(cell, ".,") &&
	    (strchr(cell, ',') || !table->has_points || fabs(*value) < 10))
		return error_input(error,
				   "\"%s\" could be %g or %g\nUse one decimal mark throughout, and "
				   "no thousands separator.",
				   cell, *value, *value * 1000);
	return true;
}

struct heading table_heading(const char *cell)
{
	g_autofree char *name = g_ascii_strdown(cell, -1);
	char *unit = strpbrk(name, "([");
	struct heading heading = { "", "" };

	if (!unit && strstr(name, " / "))
		unit = strstr(name, " / ") + 1;
	if (!unit && strstr(name, " in "))
		unit = (char *)memset(strstr(name, " in "), ' ', 3) + 3;
	if (unit) {
		*unit++ = '\0';
		unit[strcspn(unit, ")]")] = '\0';
		g_strlcpy(heading.unit, g_strstrip(unit), sizeof(heading.unit));
	}
	g_strlcpy(heading.name, g_strstrip(g_strdelimit(name, "_:", ' ')), sizeof(heading.name));
	return heading;
}

bool table_blame(const struct table *table, struct error *error)
{
	return error_at(error, "%s:%u: ", table_name(table), table->row.line);
}

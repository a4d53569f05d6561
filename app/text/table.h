/* The one reader of CSV and its kin, as spreadsheets and oscilloscopes save them. It finds the
 * separator and the decimal mark from the first lines, and streams the rows. */
#pragma once

#include "app/text/lines.h"

#define TABLE_MAX_CELLS 64

typedef struct table Table;

/* Cells are trimmed and unquoted, and last until the next row. Those from `count` on are "". */
struct row {
	size_t count; /* up to the last that is not empty */
	uint32_t line;
	const char *cells[TABLE_MAX_CELLS];
};

/* A column's heading, such as "Time (ms)", as its name and its unit, both in lower case. */
struct heading {
	char name[48];
	char unit[24];
};

/* Takes `lines`. NULL for NULL. */
struct table *table_create(struct lines *lines);
void table_destroy(struct table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Table, table_destroy)

/* The next row that is neither empty nor a comment. NULL at the end, or after a fault:
 * table_check() tells which. */
const struct row *table_next(struct table *table);
bool table_check(const struct table *table, struct error *error);

const char *table_name(const struct table *table);

/* Whether a cell is a number in anyone's spelling. */
bool table_is_number(const char *cell);

/* Refuses one such as 1,234 where the rest of the table leaves open which it means. */
bool table_number(struct table *table, const char *cell, double *value, struct error *error);

struct heading table_heading(const char *cell);

/* Puts the file and the present row's line before the error, and is false. */
bool table_blame(const struct table *table, struct error *error);

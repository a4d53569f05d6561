#include "app/panel/edid_dump.h"

#include <string.h>

#define SEPARATORS " \t,;{}\"'"

struct scan {
	GByteArray *bytes;
	size_t row_size; /* of the row before, which hexdump's "*" repeats */
	bool repeating;
	bool swapped; /* hexdump's default prints little-endian words */
};

/* Appends a word's bytes: "ff", "0xff", "ffh", "\xff\xff", "00:ff" or "00ffff". */
static bool append_word(GByteArray *row, const char *word)
{
	const guint before = row->len;

	while (*word) {
		const bool prefixed =
			(word[0] == '0' || word[0] == '\\') && g_ascii_tolower(word[1]) == 'x';

		word += prefixed ? 2 : *word == '$';
		const int high = g_ascii_xdigit_value(word[0]);
		const int low = high < 0 ? -1 : g_ascii_xdigit_value(word[1]);
		const uint8_t byte = (uint8_t)(low < 0 ? high : high << 4 | low);

		if (high < 0 || (low < 0 && !prefixed)) {
			g_byte_array_set_size(row, before);
			return false;
		}
		g_byte_array_append(row, &byte, 1);
		word += low < 0 ? 1 : 2;
		word += *word && strchr("hH:-", *word);
	}
	return true;
}

/* An offset ends in a colon, or is longer than the words after it. */
static bool is_offset(const char *word, const char *next, const struct scan *scan)
{
	const size_t length = strlen(word);
	char *end = NULL;
	const uint64_t value = g_ascii_strtoull(word, &end, 16);

	if (end == word || (*end && strcmp(end, ":") != 0))
		return false;
	if (!next)
		return length >= 6 && length <= 8 && (value == scan->bytes->len || scan->repeating);
	return *end == ':' ||
	       (length <= 8 && length > strlen(next) && !strchr(next, 'x') && word[1] != 'x');
}

static void repeat_rows(struct scan *scan, uint64_t offset)
{
	while (scan->repeating && scan->row_size &&
	       scan->bytes->len < MIN(offset, EDID_MAX_BYTES)) {
		g_autofree uint8_t *row = g_memdup2(
			scan->bytes->data + scan->bytes->len - scan->row_size, scan->row_size);

		g_byte_array_append(scan->bytes, row, (guint)scan->row_size);
	}
	scan->repeating = false;
}

/* Reads the bytes of a line into `row`. False where the line is prose. */
static bool read_row(struct scan *scan, char *line, GByteArray *row)
{
	g_autoptr(GPtrArray) words = g_ptr_array_new();
	char *brace = strchr(line, '{');
	char *comment = strpbrk(line, "/#|");
	char *rest = NULL;
	guint first = 0;

	if (comment)
		*comment = '\0';
	/* A C array's declaration comes before the brace; a character column comes after the hex.
	 */
	for (char *word = strtok_r(brace && strchr(line, '=') && strchr(line, '=') < brace ? brace
											   : line,
				   SEPARATORS, &rest);
	     word; word = strtok_r(NULL, SEPARATORS, &rest))
		g_ptr_array_add(words, word);
	if (words->len && g_ascii_strncasecmp(words->pdata[0], "edid", 4) == 0)
		first++;
	if (first >= words->len)
		return true;
	const bool offset = is_offset(
		words->pdata[first], first + 1 < words->len ? words->pdata[first + 1] : NULL, scan);

	if (offset)
		repeat_rows(scan, g_ascii_strtoull(words->pdata[first++], NULL, 16));
	for (guint i = first; i < words->len && !(offset && row->len >= 16 && i + 8 > words->len);
	     i++)
		if (!append_word(row, words->pdata[i]))
			return offset && row->len >= 8;
	return true;
}

static void take_row(struct scan *scan, GByteArray *row)
{
	if (scan->bytes->len == 0)
		scan->swapped = row->len >= 8 &&
				memcmp(row->data, "\xff\x00\xff\xff\xff\xff\x00\xff", 8) == 0;
	for (guint i = 0; scan->swapped && i + 1 < row->len; i += 2) {
		const uint8_t low = row->data[i + 1];

		row->data[i + 1] = row->data[i];
		row->data[i] = low;
	}
	g_byte_array_append(scan->bytes, row->data, row->len);
	scan->row_size = row->len;
	if (memcmp(scan->bytes->data, "\x00\xff\xff\xff\xff\xff\xff\x00",
		   MIN(scan->bytes->len, 8)) != 0) {
		g_byte_array_set_size(scan->bytes, 0);
		scan->row_size = 0;
	}
}

/* Reads up to the end of the next EDID; `bytes` stays empty where there is none. */
static bool scan_next(struct lines *lines, GByteArray *bytes, struct error *error)
{
	struct scan scan = { .bytes = bytes };

	for (char *line = lines_next(lines); line; line = lines_next(lines)) {
		g_autoptr(GByteArray) row = g_byte_array_new();

		if (strcmp(g_strstrip(line), "*") == 0) {
			scan.repeating = true;
		} else if (read_row(&scan, line, row)) {
			if (row->len)
				take_row(&scan, row);
		} else if (bytes->len % EDID_BLOCK && bytes->len >= 8) {
			return error_input(
				error,
				"%s:%u: the hex breaks off here, after %u bytes\nAn EDID is whole "
				"blocks of 128 bytes. Mend this line, or copy the dump again.",
				lines_name(lines), lines_number(lines), bytes->len);
		} else if (bytes->len >= EDID_BLOCK) {
			break;
		}
	}
	return lines_check(lines, error);
}

GBytes *edid_dump_read(const char *name, const void *data, size_t size, uint32_t *others,
		       struct error *error)
{
	*others = 0;
	if (edid_has_header(data, size))
		return g_bytes_new(data, size);

	g_autoptr(Lines) lines = lines_from_memory(name, data, size);
	g_autoptr(GByteArray) bytes = g_byte_array_new();
	const bool scanned = scan_next(lines, bytes, error);

	if (bytes->len < 8) {
		error_set(error, STATUS_BAD_INPUT,
			  "%s: holds no EDID: nothing starts with 00 ff ff ff ff ff ff 00\nGive "
			  "the binary, its hex, or the output of edid-decode or xrandr --verbose.",
			  name);
		return NULL;
	}
	for (bool more = scanned; more; *others += more) {
		g_autoptr(GByteArray) next = g_byte_array_new();
		struct error ignored;

		more = scan_next(lines, next, &ignored) && next->len >= EDID_BLOCK;
	}
	return scanned ? g_byte_array_free_to_bytes(g_steal_pointer(&bytes)) : NULL;
}

/* Random EDIDs, in each spelling, must come back byte for byte. */
#include "app/panel/edid_dump.h"
#include "tests/support/sample.h"

struct spelling {
	const char *name, *before;
	const char *row_start; /* '@' stands for the offset, in two hex digits */
	const char *byte;      /* and here for the byte */
	const char *row_end;
	size_t width;
	const char *between_blocks, *after;
};

static const struct spelling spellings[] = {
	{ "one word", "", "", "@", "", 16, "", "" },
	{ "spaces", "", "", "@ ", "\n", 16, "\n", "" },
	{ "a byte a line", "", "", "@", "\r\n", 1, "", "" },
	{ "colons", "EDID ", "", "@:", "", 16, "", "\n" },
	{ "hyphens", "", "", "@-", "\n", 8, "", "" },
	{ "assembler", "", ".byte ", "@h, ", "\n", 8, "", "" },
	{ "dollars", "", "", "$@,", "\n", 16, "", "" },
	{ "escapes", "edid = b'", "", "\\x@", "", 16, "", "'\n" },
	{ "C array", "/* a panel */\nstatic const u8 edid[256] = {\n", "\t/* @ */ ", "0x@, ",
	  "// row\n", 8, "", "};\nint size = 256;\n" },
	{ "C array from its first line", "u8 edid[] = { ", "", "0x@, ", "\n", 4, "", "};\n" },
	{ "device tree", "edid = [", "", "@ ", "\n", 16, "", "];\n" },
	{ "JSON", "{\"name\": \"a\", \"hex\": \"", "", "@", "", 16, "", "\", \"size\": 256}\n" },
	{ "registry", "Windows Registry Editor Version 5.00\n\n\"EDID\"=hex:", "  ", "@,", "\\\n",
	  25, "", "\n\"Other\"=dword:00000001\n" },
	{ "ioreg", "| | \"IODisplayEDID\" = <", "", "@", "", 16, "", ">\n" },
	{ "xrandr", "eDP-1 connected\n\tBrightness: 1.0\n\tEDID: \n", "\t\t", "@", "\n", 16, "",
	  "\tscaling mode: Full\n  1920x1080 (0x48) 141.000MHz\n" },
	{ "X server's log", "[ 9.1] (II) modeset(0): EDID (in hex):\n",
	  "[    9.1] (II) modeset(0): \t", "@", "\n", 16, "",
	  "[    9.2] (II) modeset(0): Printing probed modes\n" },
	{ "kernel's log", "", "[    1.523000] \t[00] BAD  ", "@ ", "\n", 16, "", "" },
	{ "EDID editor",
	  "EDID BYTES:\n0x   00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n    ------\n", "@ | ",
	  "@ ", "\n", 16, "", "" },
	{ "i2cdump", "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef\n",
	  "@: ", "@ ", "   .. ab = {cd} 12\n", 16, "", "" },
	{ "headings", "Block 0:\n", "0x00@  ", "@ ", "\n", 16, "\nBlock 1 (extension):\n",
	  "Done\n" },
};

static const struct spelling *named(const char *name)
{
	const struct spelling *spelling = spellings;

	while (strcmp(spelling->name, name) != 0)
		spelling++;
	return spelling;
}

static void append_form(GString *text, const char *form, size_t value)
{
	for (; *form; form++)
		if (*form == '@')
			g_string_append_printf(text, "%02zx", value);
		else
			g_string_append_c(text, *form);
}

static char *spell(const struct spelling *spelling, const uint8_t *bytes, size_t size)
{
	GString *text = g_string_new(spelling->before);

	for (size_t i = 0; i < size; i++) {
		if (i == EDID_BLOCK)
			g_string_append(text, spelling->between_blocks);
		if (i % spelling->width == 0)
			append_form(text, spelling->row_start, i);
		append_form(text, spelling->byte, bytes[i]);
		if ((i + 1) % spelling->width == 0)
			g_string_append(text, spelling->row_end);
	}
	return g_string_free(g_string_append(text, spelling->after), FALSE);
}

static GBytes *read_text(const char *text, uint32_t *others, struct error *error)
{
	return edid_dump_read("dump", text, strlen(text), others, error);
}

START_TEST(a_spelling_gives_the_bytes)
{
	g_autoptr(GRand) random = g_rand_new_with_seed((guint32)_i);

	for (size_t round = 0; round < 100; round++) {
		uint8_t bytes[2 * EDID_BLOCK] = { 0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00 };
		const size_t size = (1 + round % 2) * EDID_BLOCK;
		struct error error = { 0 };
		uint32_t others = 0;

		for (size_t i = 8; i < size; i++)
			bytes[i] = (uint8_t)g_rand_int(random);
		bytes[126] = round % 2;

		g_autofree char *lower = spell(&spellings[_i], bytes, size);
		g_autofree char *text = round % 4 < 2 ? g_strdup(lower) : g_ascii_strup(lower, -1);
		g_autoptr(GBytes) wanted = g_bytes_new(bytes, size);
		g_autoptr(GBytes) got = read_text(text, &others, &error);

		ck_assert_msg(got && g_bytes_equal(got, wanted) && !others, "%s, round %zu: %s",
			      spellings[_i].name, round, error.text);
	}
}
END_TEST

static const struct {
	const char *name;
	const char *spelling, *old, *replacement, *message;
} faults[] = {
	{ "letter in the first row", "spaces", "06 af", "O6 af", "dump:1: the hex breaks off" },
	{ "letter in a later row", "spaces", "0d 50", "0d 5O", "dump:3: the hex breaks off" },
	{ "digit lost", "xrandr", "0d50", "0d5", "dump:6: the hex breaks off" },
	{ "row out of place", "EDID editor", "30 | ", "40 | ", "dump:7: the hex breaks off" },
	{ "no header", "spaces", "ff ff", "ff fe", "holds no EDID" },
};

START_TEST(a_damaged_dump_is_refused_with_its_line)
{
	g_autofree char *good = spell(named(faults[_i].spelling),
				      sample_profile("B140HAN01.1")->edid_bytes, EDID_BLOCK);
	g_autofree char *text = sample_edit(good, faults[_i].old, faults[_i].replacement);
	struct error error = { 0 };
	uint32_t others = 0;

	ck_assert_msg(!read_text(text, &others, &error), "%s", faults[_i].name);
	assert_contains(error.text, faults[_i].message);
}
END_TEST

START_TEST(the_first_of_several_is_taken)
{
	const uint8_t *bytes = sample_profile("B140HAN01.1")->edid_bytes;
	g_autofree char *first = spell(named("xrandr"), bytes, EDID_BLOCK);
	g_autofree char *second =
		spell(named("xrandr"), sample_profile("B173RW01-V0")->edid_bytes, EDID_BLOCK);
	g_autofree char *text = g_strconcat(first, second, second, NULL);
	g_autoptr(GBytes) wanted = g_bytes_new(bytes, EDID_BLOCK);
	struct error error = { 0 };
	uint32_t others = 0;
	g_autoptr(GBytes) got = read_text(text, &others, &error);

	assert_ok(got && g_bytes_equal(got, wanted));
	ck_assert_uint_eq(others, 2);
}
END_TEST

void suite_fill(TCase *tests)
{
	ADD_TABLE(tests, a_spelling_gives_the_bytes, spellings);
	ADD_TABLE(tests, a_damaged_dump_is_refused_with_its_line, faults);
	tcase_add_test(tests, the_first_of_several_is_taken);
}

#include "app/text/lines.h"
#include "tests/support/suite.h"

#define BYTES(text) text, sizeof(text) - 1

static const struct {
	const char *name, *data;
	size_t size;
	const char *text, *refusal;
} files[] = {
	{ "empty", BYTES(""), "", NULL },
	{ "mixed endings", BYTES("a\r\n\nb\rc\n\rd"), "a\n\nb\nc\n\nd\n", NULL },
	{ "DOS end mark", BYTES("a\r\n\x1a"), "a\n\n", NULL },
	{ "Windows-1252", BYTES("cd/m\xb2 \x96 25\xb0"), "cd/m² – 25°\n", NULL },
	{ "look-alikes", BYTES("\u22121\u00a0\u200b2"), "-1 2\n", NULL },
	{ "binary", BYTES("abcd\nef\0gh"), NULL, "f:2: this is not a text file" },
	{ "cut-off UTF-16",
	  BYTES("\xff\xfe"
		"a\0b"),
	  NULL, "cut-off UTF-16" },
};

START_TEST(a_file_is_decoded_or_refused)
{
	g_autoptr(Lines) lines = lines_from_memory("f", files[_i].data, files[_i].size);
	struct error error = { 0 };
	g_autofree char *text = lines_rest(lines, &error);

	ck_assert_pstr_eq(text, files[_i].text);
	if (!text)
		assert_contains(error.text, files[_i].refusal);
}
END_TEST

static const char *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE" };

/* Long enough that characters and line endings straddle the reader's chunks. */
START_TEST(random_text_survives_an_encoding)
{
	static const char *const pieces[] = { "a", "b ", "é", "友", "𝛄", "\t", "\n" };
	static const char *const endings[] = { "\n", "\r\n", "\r" };
	g_autoptr(GRand) random = g_rand_new_with_seed((guint32)_i);

	for (size_t round = 0; round < 6; round++) {
		g_autoptr(GString) wanted = g_string_new("ab");
		g_autoptr(GString) saved = g_string_new(round % 2 ? "\ufeffab" : "ab");
		struct error error = { 0 };
		gsize size = 0;

		for (int i = 60000; i >= 0; i--) {
			const char *piece =
				i ? pieces[g_rand_int(random) % G_N_ELEMENTS(pieces)] : "\n";

			g_string_append(wanted, piece);
			g_string_append(saved, *piece == '\n' ? endings[round % 3] : piece);
		}
		g_autofree char *data =
			g_convert(saved->str, -1, encodings[_i], "UTF-8", NULL, &size, NULL);
		g_autoptr(Lines) lines = lines_from_memory("f", data, size);
		g_autofree char *text = lines_rest(lines, &error);

		ck_assert_msg(g_strcmp0(text, wanted->str) == 0, "%s, round %zu: %s", encodings[_i],
			      round, error.text);
	}
}
END_TEST

static const struct {
	const char *name, *line;
	bool garbled;
} code_pages[] = {
	{ "Portuguese", "medi\xe7\xe3o", false },
	{ "Windows-1251", "\xdf\xf0\xea\xee\xf1\xf2\xfc", true },
	{ "GBK", "\xc1\xc1\xb6\xc8", true },
	{ "Shift JIS", "\x83p\x83l\x83\x8b", true },
	{ "UTF-8 with a stray byte", "\xeb G\xc3\xbcte", true },
};

START_TEST(another_code_page_is_not_taken_for_western)
{
	g_autofree char *data = g_strconcat(code_pages[_i].line, "\nplain", NULL);
	g_autoptr(Lines) lines = lines_from_memory("f", data, strlen(data));

	ck_assert(g_utf8_validate(lines_next(lines), -1, NULL));
	ck_assert_msg(lines_garbled(lines) == code_pages[_i].garbled, "%s", code_pages[_i].name);
	ck_assert_str_eq(lines_next(lines), "plain");
	ck_assert(!lines_garbled(lines));
}
END_TEST

START_TEST(an_endless_line_is_refused)
{
	g_autofree char *data = g_strnfill(MIB, 'x');
	g_autoptr(Lines) lines = lines_from_memory("f", data, MIB);
	struct error error = { 0 };

	ck_assert(!lines_next(lines) && !lines_check(lines, &error));
	assert_contains(error.text, "f:1: this line is longer than 256 KiB");
}
END_TEST

void suite_fill(TCase *tests)
{
	ADD_TABLE(tests, a_file_is_decoded_or_refused, files);
	ADD_TABLE(tests, random_text_survives_an_encoding, encodings);
	ADD_TABLE(tests, another_code_page_is_not_taken_for_western, code_pages);
	tcase_add_test(tests, an_endless_line_is_refused);
}

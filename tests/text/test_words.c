/* Text from outside on its way to a terminal, a spreadsheet or JSON; and suggestions. */
#include "app/text/csv.h"
#include "app/text/words.h"
#include "tests/support/suite.h"

static const struct {
	const char *name, *text, *terminal, *csv, *json;
} texts[] = {
	{ "plain", "友達 é", "友達 é", "友達 é", "\"友達 é\"" },
	{ "escape", "\033]0;x\a", "?]0;x?", "\"?]0;x?\"", "\"\\u001B]0;x\\u0007\"" },
	{ "8-bit CSI",
	  "\xc2\x9b"
	  "2J",
	  "?2J", "?2J", "\"\\u009b2J\"" },
	{ "not UTF-8", "a\x9b", "a\ufffd", "a\ufffd", "\"a\ufffd\"" },
	{ "two lines", "a\nb", "a?b", "\"a\nb\"", "\"a\\nb\"" },
	{ "quotes", "14\", matte", "14\", matte", "\"14\"\", matte\"", "\"14\\\", matte\"" },
	{ "formula", "=1+1", "=1+1", "\"'=1+1\"", "\"=1+1\"" },
	{ "formula after a space", " @A1", " @A1", "\"' @A1\"", "\" @A1\"" },
};

START_TEST(text_is_made_harmless)
{
	g_autofree char *terminal = words_printable(texts[_i].text, false);
	g_autoptr(GString) csv = g_string_new(NULL);
	json_auto_t *value = document_text(texts[_i].text);
	g_autofree char *json = document_dump(value, 0);

	csv_append_text(csv, texts[_i].text);
	ck_assert_str_eq(terminal, texts[_i].terminal);
	ck_assert_str_eq(csv->str, texts[_i].csv);
	ck_assert_str_eq(json, texts[_i].json);
}
END_TEST

START_TEST(a_row_follows_its_keys)
{
	static const char *const keys[] = { "a.b", "flag", "absent", "list", NULL };
	json_auto_t *record =
		json_pack("{s{sf} sb s[ss]}", "a", "b", -1.5, "flag", true, "list", "x", "y");
	g_autoptr(GString) csv = g_string_new(NULL);

	csv_append_row(csv, keys, NULL);
	csv_append_row(csv, keys, record);
	ck_assert_str_eq(csv->str, "a_b,flag,absent,list\r\n-1.5,true,,\"x; y\"\r\n");
}
END_TEST

static const struct {
	const char *typed, *suggestion;
} typos[] = {
	{ "widnow", "Did you mean window? " },
	{ "head", "Did you mean headless? " },
	{ "KMSS", "Did you mean kms? " },
	{ "banana", "" },
};

START_TEST(the_nearest_choice_is_suggested)
{
	g_autofree char *advice =
		g_strconcat("\n", typos[_i].suggestion, "They are: kms, window, headless.", NULL);
	struct error error = { 0 };
	uint32_t index = 0;

	ck_assert(!words_choose("kms|window|headless", typos[_i].typed, &index, &error));
	assert_contains(error.text, advice);
}
END_TEST

void suite_fill(TCase *tests)
{
	ADD_TABLE(tests, text_is_made_harmless, texts);
	tcase_add_test(tests, a_row_follows_its_keys);
	ADD_TABLE(tests, the_nearest_choice_is_suggested, typos);
}

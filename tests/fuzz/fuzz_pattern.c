/* A pattern that is accepted reads back from its own text. */
#include "app/panel/profile.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct geometry geometry = geometry_default(size % 2 ? 6 : 8, 309400, 173950);
	g_autofree char *text = fuzz_text(data, size);
	struct error error = { 0 };
	struct pattern_spec spec;
	char first[PATTERN_SPEC_TEXT];
	char second[PATTERN_SPEC_TEXT];

	if (!fuzz_accepted(profile_parse_pattern(&geometry, text, &spec, &error), &error))
		return 0;
	pattern_spec_format(&spec, &geometry, first);
	g_assert_true(profile_parse_pattern(&geometry, first, &spec, &error));
	pattern_spec_format(&spec, &geometry, second);
	g_assert_cmpstr(first, ==, second);
	return 0;
}

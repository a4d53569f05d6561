#include "tests/support/sample.h"

#include "app/panel/catalog.h"

const struct profile *sample_profile(const char *name)
{
	static struct catalog *catalog;
	struct error error = { 0 };

	if (!catalog)
		catalog = catalog_create();

	const struct profile *profile = catalog_find(catalog, name, &error);

	assert_ok(profile != NULL);
	return profile;
}

struct timing sample_timing(const char *modeline)
{
	struct timing timing;
	struct error error = { 0 };

	assert_ok(modeline_parse(modeline, &timing, &error));
	return timing;
}

void sample_seal(uint8_t *block)
{
	unsigned sum = 0;

	for (size_t i = 0; i < 127; i++)
		sum += block[i];
	block[127] = (uint8_t)(256 - sum % 256);
}

char *sample_edit(const char *text, const char *old, const char *replacement)
{
	GString *edited = g_string_new(text);

	ck_assert_msg(g_string_replace(edited, old, replacement, 1) == 1, "no \"%s\" to edit", old);
	return g_string_free(edited, FALSE);
}

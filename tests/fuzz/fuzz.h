/* A fuzz target feeds one parser, and asserts what must hold of anything that it accepts or
 * refuses. fuzz_NAME.c starts from the files in seeds/NAME. */
#pragma once

#include <stdint.h>
#include <string.h>

#include "app/panel/catalog.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Up to the first zero byte, for g_free(). */
static inline char *fuzz_text(const uint8_t *data, size_t size)
{
	return g_strndup(size ? (const char *)data : "", size);
}

static inline struct catalog *fuzz_catalog(void)
{
	static struct catalog *catalog;

	if (!catalog)
		catalog = catalog_create();
	return catalog;
}

/* Its response time may be 16 ms at most. */
static inline const struct profile *fuzz_profile(void)
{
	struct error error;

	return catalog_find(fuzz_catalog(), "B140XTT01.0", &error);
}

/* Returns `accepted`. A refusal must blame the input, and say something. */
static inline bool fuzz_accepted(bool accepted, const struct error *error)
{
	g_assert_true(accepted || (error->status == STATUS_BAD_INPUT && error->text[0]));
	return accepted;
}

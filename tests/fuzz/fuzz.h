/* A fuzz target feeds one parser, and asserts what must hold of anything that it accepts or
 * refuses. fuzz_NAME.c starts from the files in seeds/NAME. */
#pragma once

#include <stdint.h>
#include <string.h>

#include "app/text/error.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Up to the first zero byte, for g_free(). */
static inline char *fuzz_text(const uint8_t *data, size_t size)
{
	return g_strndup(size ? (const char *)data : "", size);
}

/* Returns `accepted`. A refusal must blame the input, and say something. */
static inline bool fuzz_accepted(bool accepted, const struct error *error)
{
	g_assert_true(accepted || (error->status == STATUS_BAD_INPUT && error->text[0]));
	return accepted;
}

/* The built-in profiles, as material for tests. */
#pragma once

#include "app/panel/modeline.h"
#include "app/panel/profile.h"
#include "tests/support/suite.h"

/* Lasts as long as the test. */
const struct profile *sample_profile(const char *name);

/* A modeline that must be valid. */
struct timing sample_timing(const char *modeline);

/* Gives a block of an EDID its right checksum. */
void sample_seal(uint8_t *block);

/* `text` with the first `old` replaced, for g_free(). It must hold `old`. */
char *sample_edit(const char *text, const char *old, const char *replacement);

/* The timing as modeline_numbers() writes it. */
#define assert_timing(timing, numbers)                                                             \
	do {                                                                                       \
		g_autofree char *written = modeline_numbers(timing);                               \
		ck_assert_str_eq(written, numbers);                                                \
	} while (0)

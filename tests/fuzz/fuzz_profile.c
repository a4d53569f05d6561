/* A profile that is accepted allows its own timings, and can be shown. */
#include "app/panel/edid_override.h"
#include "app/panel/profile_reader.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct profile profile;
	g_autoptr(Lines) lines = lines_from_memory("fuzz", data, size);
	struct timing timings[PROFILE_MAX_TIMINGS];
	struct error error = { 0 };
	uint8_t block[EDID_BLOCK];

	if (!fuzz_accepted(profile_read(&profile, lines, &error), &error)) {
		g_assert_true(g_str_has_prefix(error.text, "fuzz:") &&
			      g_ascii_isdigit(error.text[5]));
		return 0;
	}
	json_auto_t *shown = profile_to_json(&profile);

	g_assert_nonnull(shown);
	for (size_t i = profile_timings(&profile, timings); i-- > 0;) {
		g_assert_true(timing_check(&timings[i], &error));
		g_assert_true(profile_allows(&profile, &timings[i], NULL, 0, &error));
		if (fuzz_accepted(edid_override_build(&profile, &timings[i], block, &error),
				  &error))
			g_assert_true(edid_block_sum(block) == 0);
	}
	return 0;
}

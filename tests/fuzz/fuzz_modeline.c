/* A timing that is accepted reads back from each spelling. */
#include "app/panel/modeline.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *(*const spellings[])(const struct timing *) = { modeline_numbers, modeline_x,
							      modeline_kmstest };
	g_autofree char *text = fuzz_text(data, size);
	struct error error = { 0 };
	struct timing timing;

	if (!fuzz_accepted(modeline_parse(text, &timing, &error), &error))
		return 0;
	for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
		g_autofree char *spelled = spellings[i](&timing);
		struct timing again;

		g_assert_true(modeline_parse(spelled, &again, &error) &&
			      timing_equal(&again, &timing));
	}
	return 0;
}

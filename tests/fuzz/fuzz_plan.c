/* A plan that is accepted checks identity and mode first, and fits a panel or says why not. */
#include "app/inspection/plan.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct plan plan;
	static struct profile profile;
	g_autoptr(Lines) lines = lines_from_memory("fuzz", data, size);
	struct error error = { 0 };

	profile = *fuzz_profile();
	if (!fuzz_accepted(plan_read(&plan, lines, &error) && plan_fit(&plan, &profile, &error),
			   &error)) {
		g_assert_true(g_str_has_prefix(error.text, "fuzz:") &&
			      g_ascii_isdigit(error.text[5]));
		return 0;
	}
	json_auto_t *shown = plan_to_json(&plan);

	g_assert_nonnull(shown);
	g_assert_true(plan.step_count >= 2 && plan.step_count <= PLAN_MAX_STEPS);
	g_assert_true(plan.steps[0].kind == STEP_IDENTITY && plan.steps[1].kind == STEP_MODE);
	return 0;
}

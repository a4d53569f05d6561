#include "app/inspection/step.h"

void step_pass(struct workflow *flow)
{
	json_object_update_new(flow->result, json_pack("{ss s[]}", "verdict",
						       verdict_name(VERDICT_PASS), "reasons"));
	flow->done = true;
}

bool step_take_cue(struct workflow *flow, const struct cue *cue)
{
	if (cue->kind == CUE_SKIP)
		json_object_update_new(flow->result, json_pack("{ss s[s]}", "verdict", "skipped",
							       "reasons", "Skipped"));
	else if (cue->kind == CUE_PREVIOUS || cue->kind == CUE_ALONE)
		json_object_set_new(flow->result, cue->kind == CUE_ALONE ? "abandoned" : "back",
				    json_true());
	else
		return false;
	flow->done = true;
	return true;
}

void step_doubt_picture(struct workflow *flow, const struct bench *bench)
{
	const char *doubt = bench->options.simulated ? NULL : bench_picture_doubt(bench);

	if (doubt)
		verdict_lower(flow->result, VERDICT_INCOMPLETE, "%s", doubt);
}

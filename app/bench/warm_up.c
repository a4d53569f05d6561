#include "app/bench/warm_up.h"

struct warm_up {
	struct workflow flow;
	struct bench *bench;
	double seconds;
	bool skip, started;
	int64_t since_ns;
	uint32_t dark_spells;
};

static const struct offer offers[] = {
	{ "skip the warm-up", "S", { 's', 'S' }, CUE_SKIP, 0 },
	{ 0 },
};

static bool handle(struct workflow *flow, const struct cue *cue)
{
	struct warm_up *warm_up = (struct warm_up *)flow;
	struct bench *bench = warm_up->bench;

	if (!warm_up->started || warm_up->dark_spells != bench->stage.dark_spells) {
		if (warm_up->started)
			bench_say(bench, NOTICE_WARNING,
				  "the panel went dark, so the warm-up starts again");
		warm_up->started = true;
		warm_up->since_ns = cue->now_ns;
		warm_up->dark_spells = bench->stage.dark_spells;
		if (!bench_show_named(bench, "white", &flow->error))
			return false;
	}

	const double lit_s = ns_to_seconds(cue->now_ns - warm_up->since_ns);
	const bool warm = lit_s >= warm_up->seconds;

	flow->done = warm || warm_up->skip || cue->kind == CUE_SKIP || cue->kind == CUE_QUIT;
	if (flow->done) {
		json_object_update_new(flow->result,
				       json_pack("{sf sf sf sb}", "lit_s", round(lit_s), "wanted_s",
						 warm_up->seconds, "datasheet_s",
						 60.0 * bench->profile.warm_up_min, "skipped",
						 !warm));
		return true;
	}
	workflow_ask(flow, offers, "The panel is warming up. Darken the room meanwhile.");
	workflow_progress(flow, lit_s / warm_up->seconds, "%s left",
			  number_duration(warm_up->seconds - lit_s).text);
	return true;
}

struct workflow *warm_up_create(struct bench *bench, double seconds, bool skip)
{
	static const struct workflow_ops ops = { handle, NULL };
	struct warm_up *warm_up = g_new0(struct warm_up, 1);

	workflow_init(&warm_up->flow, &ops);
	warm_up->bench = bench;
	warm_up->seconds = seconds;
	warm_up->skip = skip;
	return &warm_up->flow;
}

#include "app/bench/cycle.h"

#include "app/bench/endurance.h"
#include "app/bench/mode_check.h"

#define USUAL_OFF_MS 500 /* for a datasheet that gives none */
#define RETRY_NS (NS_PER_S / 2)

struct cycle {
	struct workflow flow;
	struct cycle_options options;
	struct endurance job;
	struct workflow *check;
	bool started, on;
	uint64_t missed_frames; /* the stage's, as far as they have been counted */
	uint32_t dark_spells;	/* the stage's, when this cycle's picture came */
	int64_t until_ns; /* 0: it starts at the next tick, after whatever blocked in this one */
};

double cycle_least_off_s(const struct profile *profile)
{
	return (profile->power_off_ms ? profile->power_off_ms : USUAL_OFF_MS) / 1e3;
}

static bool end(struct cycle *cycle)
{
	const int64_t done = endurance_get(&cycle->job, "cycles");
	g_autofree char *summary =
		g_strdup_printf("%" G_GINT64_FORMAT " of %u cycles. Nobody judged the picture.",
				done, cycle->options.count);

	return endurance_end(&cycle->job, &cycle->flow, done >= cycle->options.count, summary);
}

static bool switch_off(struct cycle *cycle)
{
	if (endurance_get(&cycle->job, "cycles") >= cycle->options.count)
		return end(cycle);
	cycle->on = false;
	cycle->until_ns = 0;
	return stage_switch_off(&cycle->job.bench->stage, &cycle->flow.error);
}

static bool switch_on(struct cycle *cycle, int64_t now_ns)
{
	if (!endurance_watch(&cycle->job, cycle->options.patience_s, now_ns, &cycle->flow.error))
		return false;
	cycle->on = cycle->job.connected;
	cycle->until_ns = now_ns + RETRY_NS;
	if (cycle->on)
		cycle->check = mode_check_create(cycle->job.bench, &cycle->options.timing,
						 cycle->job.record, false);
	return true;
}

static bool run_check(struct cycle *cycle, const struct cue *cue)
{
	workflow_send(cycle->check, cue);
	if (!cycle->check->done)
		return true;

	g_autoptr(Workflow) check = g_steal_pointer(&cycle->check);
	const struct stage *stage = &cycle->job.bench->stage;

	cycle->until_ns = (stage->on_glass ? stage->on_glass_ns : cue->now_ns) +
			  seconds_to_ns(cycle->options.on_s);
	cycle->dark_spells = stage->dark_spells;
	cycle->flow.error = check->error;
	if (check->error.status != STATUS_OK ||
	    !endurance_take_mode(&cycle->job, check->result, &cycle->flow.error))
		return false;
	return mode_check_verdict(check->result) != MODE_REJECTED ||
	       error_untested(&cycle->flow.error,
			      "the driver refuses timing %s, so the panel cannot be cycled\nTry "
			      "--timing native.",
			      cycle->options.timing.name);
}

/* A cycle counts once it has had its whole time on, and the panel is still there. */
static bool end_cycle(struct cycle *cycle, int64_t now_ns)
{
	struct endurance *job = &cycle->job;
	const struct stage *stage = &job->bench->stage;

	endurance_add(job, "missed_frames", (int64_t)(stage->missed_frames - cycle->missed_frames));
	cycle->missed_frames = stage->missed_frames;
	if (!endurance_watch(job, cycle->options.patience_s, now_ns, &cycle->flow.error) ||
	    (stage->stalled && job->connected &&
	     !endurance_checkpoint(job, "stalls", "frames have stopped coming",
				   &cycle->flow.error)))
		return false;
	endurance_add(job, "cycles", job->connected && stage->dark_spells == cycle->dark_spells);
	return endurance_checkpoint(job, NULL, "cycle done", &cycle->flow.error) &&
	       switch_off(cycle);
}

static bool tick(struct cycle *cycle, const struct cue *cue)
{
	const struct cycle_options *options = &cycle->options;
	const double done = (double)endurance_get(&cycle->job, "cycles");
	const double each_s =
		fmax(options->on_s, cycle->job.bench->options.measure_s) + options->off_s;

	workflow_progress(&cycle->flow, done / options->count, "cycle %.0f of %u, %s; %s left",
			  done + 1, options->count,
			  !cycle->job.connected ? "disconnected"
			  : cycle->on		? "on"
						: "off",
			  number_duration((options->count - done) * each_s).text);
	if (!cycle->started) {
		cycle->started = true;
		return switch_off(cycle);
	}
	if (cycle->check)
		return run_check(cycle, cue);
	if (!cycle->until_ns)
		cycle->until_ns = cue->now_ns + seconds_to_ns(options->off_s);
	if (cue->now_ns < cycle->until_ns && !cycle->job.bench->stage.stalled)
		return true;
	return cycle->on ? end_cycle(cycle, cue->now_ns) : switch_on(cycle, cue->now_ns);
}

static bool handle(struct workflow *flow, const struct cue *cue)
{
	struct cycle *cycle = (struct cycle *)flow;

	if (cue->kind == CUE_QUIT)
		return end(cycle);
	if (cue->kind != CUE_TICK || tick(cycle, cue))
		return true;
	if (!flow->done)
		end(cycle);
	return false;
}

static void finish(struct workflow *flow)
{
	struct cycle *cycle = (struct cycle *)flow;

	workflow_destroy(cycle->check);
	cycle->job.bench->stage.keep_flipping = false;
	endurance_finish(&cycle->job);
}

struct workflow *cycle_create(struct bench *bench, const struct cycle_options *options,
			      struct error *error)
{
	static const struct workflow_ops ops = { handle, finish };
	json_auto_t *resumed =
		options->resume ? endurance_find_unfinished(bench, "cycle", error) : NULL;
	struct cycle_options own = *options;

	if (options->resume && !resumed)
		return NULL;
	if (resumed)
		own = (struct cycle_options){ timing_from_json(json_object_get(resumed, "timing")),
					      (uint32_t)document_get_whole(resumed, "count"),
					      document_get_number(resumed, "on_s"),
					      document_get_number(resumed, "off_s"),
					      options->patience_s,
					      true };
	if (own.off_s < cycle_least_off_s(&bench->profile)) {
		error_set(error, STATUS_BAD_INPUT,
			  "%g s off is less than the %g s that %s %s\nGive --off %g or more.",
			  own.off_s, cycle_least_off_s(&bench->profile), bench->profile.name,
			  bench->profile.power_off_ms
				  ? "needs"
				  : "is assumed to need, as its profile has no off_ms",
			  cycle_least_off_s(&bench->profile));
		return NULL;
	}
	struct cycle *cycle = g_new0(struct cycle, 1);
	g_autoptr(Workflow) flow = &cycle->flow;

	workflow_init(flow, &ops);
	cycle->options = own;
	cycle->missed_frames = bench->stage.missed_frames;
	bench->stage.keep_flipping = true; /* so that frames which stop are noticed */
	bench->stage.least_off_ns = seconds_to_ns(cycle_least_off_s(&bench->profile));
	if (!endurance_init(&cycle->job, bench, "cycle",
			    json_pack("{so si sf sf}", "timing", timing_to_json(&own.timing),
				      "count", (int)own.count, "on_s", own.on_s, "off_s",
				      own.off_s),
			    resumed, error))
		return NULL;
	endurance_add(&cycle->job, "cycles", 0);
	workflow_ask(flow, NULL, "Cycling %s %u times: %g s off, %g s on", bench->profile.name,
		     own.count, own.off_s, own.on_s);
	return g_steal_pointer(&flow);
}

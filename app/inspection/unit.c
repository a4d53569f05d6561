#include "app/inspection/unit.h"

#include "app/bench/measure.h"
#include "app/bench/mode_check.h"
#include "app/inspection/entry.h"
#include "app/inspection/look.h"
#include "app/inspection/step.h"
#include "app/inspection/touch.h"
#include "app/inspection/unit_verdict.h"

struct unit {
	struct workflow flow;
	struct bench *bench;
	struct unit_options options;
	json_t *record, *steps, *marks;
	size_t index;	       /* the plan's step count stands for the summary */
	struct workflow *step; /* NULL at the summary, or at a step that has a result */
	json_t *warning; /* the record that tells the lot of a failure; NULL until there is one */
	bool resumed;
};

static const struct offer revisiting[] = {
	{ "keep it", "Space", { ' ' }, CUE_NEXT, 0 },
	{ "redo", "R", { 'r', 'R' }, CUE_CHOICE, 0 },
	STEP_BACK,
	{ 0 },
};

static const struct offer summing_up[] = {
	{ "store the verdict", "Space", { ' ' }, CUE_NEXT, 0 },
	STEP_BACK,
	{ 0 },
};

static bool is_simulated(const struct bench *bench, const struct unit_options *options)
{
	return bench->options.simulated || meter_is_simulated(options->meter);
}

/* All that must be the same for an unfinished unit's results to hold. */
static char *digest_conditions(const struct bench *bench, const struct unit_options *options)
{
	json_auto_t *none = json_array();
	json_auto_t *conditions =
		json_pack("[o o o s s b b]", plan_to_json(options->plan),
			  defects_judge(none, &options->plan->defects, &bench->profile),
			  profile_to_json(&bench->profile), document_get_text(options->lot, "lot"),
			  display_backend_name(bench->display), bench->display->is_virtual,
			  is_simulated(bench, options));
	g_autofree char *text = document_dump(conditions, JSON_COMPACT | JSON_SORT_KEYS);

	return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
}

bool unit_find_unfinished(const struct bench *bench, const struct unit_options *options,
			  const char *serial, json_t **record, struct error *error)
{
	g_autofree char *digest = digest_conditions(bench, options);

	if (!records_newest(bench->records,
			    (struct query){ .kind = "unit",
					    .serial = serial,
					    .station = serial ? NULL : records_station() },
			    record, error))
		return false;
	if (json_object_get(*record, "finished") || !document_is(*record, "conditions", digest) ||
	    !document_is(*record, "station", records_station()))
		g_clear_pointer(record, json_decref);
	return true;
}

static json_t *verdict_so_far(const struct unit *unit)
{
	return unit_verdict_create(unit->options.plan, &unit->bench->profile, unit->steps,
				   unit->marks, json_object_get(unit->record, "unrepeated"),
				   is_simulated(unit->bench, &unit->options));
}

static void publish(struct unit *unit)
{
	json_t *result = unit->flow.result;

	json_object_update(result, unit->record);
	json_object_update_new(result, verdict_so_far(unit));
	json_object_set_new(result, "index", json_integer((json_int_t)unit->index));
	json_object_set(result, "current", unit->step ? unit->step->result : json_null());
}

static bool start_measuring(struct unit *unit)
{
	const struct plan *plan = unit->options.plan;
	struct measure_options options = measure_options_for(unit->bench, unit->options.meter);
	const bool goes_on =
		unit->resumed && json_is_null(json_array_get(unit->steps, unit->index));
	json_auto_t *earlier =
		goes_on ? records_list(unit->bench->records,
				       &(struct query){
					       .kind = "reading",
					       .parent = document_get_text(unit->record, "id") },
				       &unit->flow.error)
			: json_array();

	if (!isnan(plan->warm_up_min))
		options.warm_up_s = 60 * plan->warm_up_min;
	options.grays = plan->grays;
	options.listed = ITEMS_OF_METER;
	options.keep_backlight = unit->options.keep_backlight;
	unit->step = measure_create(unit->bench, &options, unit->record, earlier);
	return earlier;
}

static bool start_step(struct unit *unit)
{
	struct bench *bench = unit->bench;
	const struct plan *plan = unit->options.plan;
	const struct plan_step *step = &plan->steps[unit->index];
	const struct timing native = bench_native_timing(bench);

	workflow_ask(&unit->flow, NULL, "%s", "");
	if (step->kind == STEP_MEASURE)
		return start_measuring(unit);
	if (step->kind == STEP_MODE)
		unit->step = mode_check_create(bench, &native, unit->record, false);
	else if (step->kind == STEP_LOOK)
		unit->step = look_create(bench, step, unit->record, unit->marks);
	else if (step->kind == STEP_TRACE)
		unit->step = entry_trace_create(bench, meter_is_simulated(unit->options.meter));
	else if (step->kind == STEP_ANGLES)
		unit->step = entry_angles_create(bench);
	else
		unit->step = touch_create(bench, plan->touch_error_mm, TOUCH_PATIENCE_S);
	return true;
}

static bool store_step(struct unit *unit, json_t *result)
{
	const char *label = unit->options.plan->steps[unit->index].label;

	json_object_set_new(result, "label", document_text(label));
	json_array_set_new(unit->steps, unit->index, result);
	return bench_note(unit->bench, "step", unit->record,
			  json_pack("{sI ss so sO}", "index", (json_int_t)unit->index, "verdict",
				    document_get_text(result, "verdict"), "summary",
				    document_text(label), "result", result),
			  &unit->flow.error);
}

/* The identity takes no time, so it is read on the way to the mode check. A step with a result is
 * only revisited, but a look costs nothing to show again, unless Space would then undo a failure.
 */
static bool go_to(struct unit *unit, size_t index)
{
	const struct plan *plan = unit->options.plan;
	json_auto_t *earlier = json_incref(json_array_get(unit->steps, index));
	bool sound = true;

	g_clear_pointer(&unit->step, workflow_destroy);
	unit->index = index <= STEP_MODE ? STEP_IDENTITY : index;
	unit->flow.wants_panel = false;
	if (index <= STEP_MODE) {
		bench_probe(unit->bench);

		json_auto_t *identity = bench_identity(unit->bench);

		sound = store_step(unit, unit_verdict_of_identity(identity));
		unit->index = STEP_MODE;
	}
	if (index < plan->step_count &&
	    (json_is_null(earlier) || index <= STEP_MODE ||
	     (plan->steps[index].kind == STEP_LOOK && verdict_of(earlier) != VERDICT_FAIL)))
		sound = sound && start_step(unit);
	publish(unit);
	if (index == plan->step_count) {
		g_autofree char *verdict =
			g_ascii_strup(document_get_text(unit->flow.result, "verdict"), -1);
		const char *summary = document_get_text(unit->flow.result, "summary");

		workflow_ask(&unit->flow, summing_up, "%s%s%s", verdict, *summary ? ". " : "",
			     summary);
	} else if (!unit->step) {
		workflow_ask(&unit->flow, revisiting, "This step is done: %s.",
			     document_get_text(earlier, "verdict"));
	}
	return sound;
}

static bool go_on(struct unit *unit)
{
	size_t index = STEP_MODE + 1;

	while (json_is_object(json_array_get(unit->steps, index)))
		index++;
	return go_to(unit, index);
}

static bool end_step(struct unit *unit)
{
	json_auto_t *result = json_incref(unit->step->result);
	const bool is_mode = unit->index == STEP_MODE;

	if (document_get_flag(result, "back"))
		return go_to(unit, unit->index - 1);
	if (document_get_flag(result, "abandoned")) {
		unit->flow.done = true;
		return true;
	}
	if (!store_step(unit, is_mode ? unit_verdict_of_mode(result, unit->options.plan)
				      : json_incref(result)))
		return false;
	if (is_mode && mode_check_verdict(result) == MODE_REJECTED)
		return error_untested(&unit->flow.error,
				      "the source refuses this panel's timing\n%s",
				      document_get_text(result, "reason"));
	return go_on(unit);
}

static bool recall_step(json_t *record, void *context)
{
	struct unit *unit = context;
	json_t *marks = json_object_get(record, "defects");
	json_t *result = json_object_get(record, "result");

	if (marks) {
		json_array_clear(unit->marks);
		json_array_extend(unit->marks, marks);
	} else if (json_is_object(result)) {
		json_array_set(unit->steps, (size_t)document_get_whole(record, "index"), result);
	}
	return true;
}

/* The newest real pass or fail, or NULL. */
static const json_t *last_decided(const json_t *history)
{
	for (size_t i = json_array_size(history); i-- > 0;) {
		const json_t *record = json_array_get(history, i);

		if (verdict_of(record) != VERDICT_INCOMPLETE &&
		    !document_get_flag(record, "simulated") &&
		    !document_get_flag(record, "virtual"))
			return record;
	}
	return NULL;
}

static bool open_record(struct unit *unit)
{
	struct bench *bench = unit->bench;
	const struct profile *profile = &bench->profile;
	struct error *error = &unit->flow.error;
	g_autofree char *digest = digest_conditions(bench, &unit->options);
	json_auto_t *history = records_list(
		bench->records, &(struct query){ .kind = "unit", .serial = bench->serial }, error);
	const json_t *before = json_array_get(history, json_array_size(history) - 1);
	const json_t *decided = last_decided(history);
	const json_t *told = decided ? decided : before;

	if (!history)
		return false;
	if (before)
		bench_say(bench, NOTICE_WARNING,
			  "%s was seen before, on %.10s: %s. This is a retest.", bench->serial,
			  document_get_text(told, "time"), document_get_text(told, "verdict"));
	unit->record = bench_new_record(bench, NULL);
	json_object_set_new(unit->record, "unrepeated",
			    unit_verdict_unrepeated(decided, unit->options.plan));
	json_object_update_new(
		unit->record,
		json_pack("{ss so so ss sb sb so so s{si si}}", "verdict",
			  verdict_name(VERDICT_INCOMPLETE), "lot",
			  document_text(document_get_text(unit->options.lot, "lot")), "plan",
			  plan_to_json(unit->options.plan), "conditions", digest, "simulated",
			  is_simulated(bench, &unit->options), "retest", before != NULL,
			  "retest_of", document_text(document_get_text(before, "id")), "model",
			  document_format("%s%s%s", profile->maker,
					  profile->maker[0] && profile->description[0] ? ", " : "",
					  profile->description),
			  "size", "width", profile->typical.h.active, "height",
			  profile->typical.v.active));
	return records_add(bench->records, "unit", unit->record, error);
}

/* Only a demo's lot takes what is not real. */
static bool counts(const struct unit *unit)
{
	const bool real =
		!is_simulated(unit->bench, &unit->options) && !unit->bench->display->is_virtual;

	return unit->options.lot && real != document_get_flag(unit->options.lot, "demo");
}

/* A failure is told to the lot at once, since an operator may never finish a panel that is bad. */
static bool warn_lot(struct unit *unit)
{
	if (unit->warning || unit->flow.done || !counts(unit) ||
	    verdict_of(unit->flow.result) != VERDICT_FAIL)
		return true;
	unit->warning = bench_new_record(unit->bench, unit->record);
	json_object_update_new(unit->warning,
			       json_pack("{sO ss sO}", "lot", json_object_get(unit->record, "lot"),
					 "verdict", verdict_name(VERDICT_FAIL), "summary",
					 json_object_get(unit->flow.result, "summary")));
	stage_rest(&unit->bench->stage);
	return records_add(unit->bench->records, "step", unit->warning, &unit->flow.error);
}

static bool conclude(struct unit *unit)
{
	json_t *outcome = verdict_so_far(unit);

	json_object_update_new(outcome, json_pack("{sb so}", "counts", counts(unit), "settings",
						  bench_settings(unit->bench)));
	if (!records_conclude(unit->bench->records, unit->record, outcome, &unit->flow.error))
		return false;
	/* Closed, the warning costs the lot's status no time. */
	if (unit->warning && verdict_of(unit->record) != VERDICT_INCOMPLETE &&
	    !records_conclude(
		    unit->bench->records, unit->warning,
		    json_pack("{ss}", "verdict", document_get_text(unit->record, "verdict")),
		    &unit->flow.error))
		return false;
	json_object_clear(unit->flow.result);
	json_object_update(unit->flow.result, unit->record);
	unit->flow.status = verdict_status(verdict_of(unit->record));
	unit->flow.done = true;
	return true;
}

static bool condemn(struct unit *unit)
{
	return store_step(unit,
			  json_pack("{ss s[s]}", "verdict", verdict_name(VERDICT_FAIL), "reasons",
				    "The panel is dead: the source does not find it")) &&
	       conclude(unit);
}

static bool begin(struct unit *unit)
{
	struct bench *bench = unit->bench;

	if (!unit_find_unfinished(bench, &unit->options, bench->serial, &unit->record,
				  &unit->flow.error))
		return false;
	unit->resumed = unit->record;
	if (unit->resumed)
		bench_say(bench, NOTICE_PLAIN, "%s goes on where it stopped", bench->serial);
	return (unit->resumed ? records_each(bench->records,
					     &(struct query){ .kind = "step",
							      .parent = document_get_text(
								      unit->record, "id") },
					     recall_step, unit, &unit->flow.error)
			      : open_record(unit)) &&
	       (unit->options.is_dead ? condemn(unit) : go_to(unit, STEP_IDENTITY));
}

static bool take_cue(struct unit *unit, const struct cue *cue)
{
	const bool at_summary = unit->index == unit->options.plan->step_count;
	const size_t marks = json_array_size(unit->marks);

	if (cue->kind == CUE_CHOICE && cue->value >= UNIT_GO_TO)
		return unit->index == STEP_MODE ||
		       !json_is_object(
			       json_array_get(unit->steps, (size_t)cue->value - UNIT_GO_TO)) ||
		       go_to(unit, (size_t)cue->value - UNIT_GO_TO);
	if (unit->step) {
		if (!workflow_delegate(&unit->flow, unit->step, cue))
			return false;
		if (marks != json_array_size(unit->marks))
			publish(unit);
		return !unit->step->done || cue->kind == CUE_QUIT || end_step(unit);
	}
	if (cue->kind == CUE_NEXT || cue->kind == CUE_ALONE)
		return at_summary ? conclude(unit) : go_on(unit);
	if (cue->kind == CUE_CHOICE && !at_summary && !start_step(unit))
		return false;
	if (unit->step)
		publish(unit);
	return cue->kind != CUE_PREVIOUS || go_to(unit, unit->index - 1);
}

static bool handle(struct workflow *flow, const struct cue *cue)
{
	struct unit *unit = (struct unit *)flow;
	const struct plan *plan = unit->options.plan;
	const bool sound = (unit->record ? take_cue(unit, cue) : begin(unit)) && warn_lot(unit);
	const char *retest = document_get_flag(unit->record, "retest") ? " (retest)" : "";
	const char *detail = unit->step ? unit->step->title : "";

	if (unit->index == plan->step_count)
		workflow_title(flow, "%.60s%s, verdict", unit->bench->serial, retest);
	else
		workflow_title(flow, "%.60s%s, step %zu of %zu, %s", unit->bench->serial, retest,
			       unit->index + 1, plan->step_count,
			       *detail ? detail : plan->steps[unit->index].label);
	/* What was never stored is no pass. */
	if ((flow->done || !sound || cue->kind == CUE_QUIT) &&
	    !json_object_get(flow->result, "finished")) {
		verdict_lower(flow->result, VERDICT_INCOMPLETE,
			      "Interrupted: scan it again to go on");
		flow->status = verdict_status(verdict_of(flow->result));
	}
	return sound;
}

static void finish(struct workflow *flow)
{
	struct unit *unit = (struct unit *)flow;

	workflow_destroy(unit->step);
	json_decref(unit->record);
	json_decref(unit->warning);
	json_decref(unit->steps);
	json_decref(unit->marks);
}

struct workflow *unit_create(struct bench *bench, const struct unit_options *options)
{
	static const struct workflow_ops ops = { handle, finish };
	struct unit *unit = g_new0(struct unit, 1);

	workflow_init(&unit->flow, &ops);
	unit->flow.status = STATUS_UNTESTED;
	unit->bench = bench;
	unit->options = *options;
	unit->steps = json_array();
	unit->marks = json_array();
	while (json_array_size(unit->steps) < options->plan->step_count)
		json_array_append_new(unit->steps, json_null());
	return &unit->flow;
}

#include "app/inspection/entry.h"

#include "app/inspection/step.h"
#include "app/meters/model.h"
#include "app/optics/sheet.h"
#include "app/optics/trace_result.h"

struct entry {
	struct workflow flow;
	struct bench *bench;
	bool started, simulated;
	enum item item;
	struct readings readings;
};

static const struct offer offers[] = {
	{ "skip", "PgDn", { KEY_PAGE_DOWN }, CUE_SKIP, 0 },
	STEP_BACK,
	{ 0 },
};

static void ask(struct entry *entry, const char *complaint)
{
	const char *gap = *complaint ? "\n" : "";

	if (entry->item == ITEM_RESPONSE)
		workflow_ask(
			&entry->flow, offers,
			"%s%sCapture the flashing with the scope, save it as CSV, and type the "
			"file's name.",
			complaint, gap);
	else
		workflow_ask(&entry->flow, offers, "%s%s%s: type it in degrees.", complaint, gap,
			     item_infos[entry->item].label);
	entry->flow.wants_text = true;
	entry->flow.wants_panel = true;
}

static void take_trace(struct entry *entry, const char *path)
{
	struct error error = { 0 };
	g_autoptr(Trace) trace =
		entry->simulated ? model_trace(&entry->bench->profile)
		: g_file_test(path, G_FILE_TEST_IS_REGULAR) && !g_str_equal(path, "-")
			? trace_load(path, NULL, false, &error)
			: NULL;

	if (!trace) {
		ask(entry, error.text[0] ? error.text : "There is no such file.");
		return;
	}
	json_object_update_new(entry->flow.result,
			       trace_result_create(trace, &entry->bench->profile));
	if (entry->simulated)
		verdict_lower(entry->flow.result, VERDICT_SIMULATED, "The trace is simulated");
	entry->flow.done = true;
}

static void take_angle(struct entry *entry, const char *text)
{
	double *angle = &entry->readings.given[entry->item];
	struct error error = { 0 };

	if (number_parse(text, angle, &error) && sheet_check_given(entry->item, *angle, &error))
		entry->item++;
	entry->flow.done = entry->item == ITEM_COUNT;
	if (entry->flow.done)
		json_object_update_new(entry->flow.result,
				       judgement_create(&entry->readings, &entry->bench->profile,
							ITEMS_OF_ANGLE, ITEMS_OF_ANGLE));
	else
		ask(entry, error.text);
}

static bool handle(struct workflow *flow, const struct cue *cue)
{
	struct entry *entry = (struct entry *)flow;
	const bool is_trace = entry->item == ITEM_RESPONSE;

	if (entry->simulated) {
		take_trace(entry, "");
	} else if (!entry->started) {
		entry->started = true;
		ask(entry, "");
		return bench_show_named(entry->bench, is_trace ? "response" : "white",
					&flow->error);
	} else if (!step_take_cue(flow, cue) && cue->kind == CUE_TEXT) {
		(is_trace ? take_trace : take_angle)(entry, cue->text);
	}
	return true;
}

static struct workflow *create(struct bench *bench, enum item item, bool simulated)
{
	static const struct workflow_ops ops = { handle, NULL };
	struct entry *entry = g_new0(struct entry, 1);

	workflow_init(&entry->flow, &ops);
	readings_init(&entry->readings);
	entry->bench = bench;
	entry->item = item;
	entry->simulated = simulated;
	return &entry->flow;
}

struct workflow *entry_trace_create(struct bench *bench, bool simulated)
{
	return create(bench, ITEM_RESPONSE, simulated);
}

struct workflow *entry_angles_create(struct bench *bench)
{
	return create(bench, ITEM_ANGLE_RIGHT, false);
}

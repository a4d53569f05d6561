#include "app/bench/tour.h"

struct tour {
	struct workflow flow;
	struct bench *bench;
	struct tour_options options;
	const json_t *parent;
	size_t index;
	bool started, recorded;
	int64_t since_ns;
	uint64_t missed_before;
};

static const struct offer offers[] = {
	{ "next", "Space", { ' ', KEY_ENTER, KEY_RIGHT, 'n', KEY_PAGE_DOWN }, CUE_NEXT, 0 },
	{ "previous", "Left", { KEY_LEFT, KEY_BACKSPACE, 'p', KEY_PAGE_UP }, CUE_PREVIOUS, 0 },
	{ "level up", "Up", { KEY_UP, '+', '=' }, CUE_LEVEL, 1 },
	{ "level down", "Down", { KEY_DOWN, '-' }, CUE_LEVEL, -1 },
	{ "marks", "M", { 'm', 'M' }, CUE_MARKS, 0 },
	{ 0 },
};

bool tour_check(const struct bench *bench, const struct text_list *patterns, struct error *error)
{
	for (size_t i = 0; i < patterns->count; i++) {
		g_autoptr(Picture) picture = NULL;
		struct pattern_spec spec;

		if (!profile_parse_pattern(&bench->profile.geometry, patterns->items[i], &spec,
					   error) ||
		    !picture_load_for(&spec, &picture, error))
			return false;
	}
	return true;
}

/* Keys wait until the pattern has arrived, so that each one named in the record was shown. */
static void announce(struct tour *tour)
{
	const struct stage *stage = &tour->bench->stage;
	char text[PATTERN_SPEC_TEXT];

	pattern_spec_format(&stage->spec, &stage->geometry, text);
	workflow_ask(&tour->flow, NULL, "Pattern %zu of %zu, %s. %s.", tour->index + 1,
		     tour->options.patterns->count, text, stage->spec.pattern->reveals);
	tour->recorded = false;
	tour->flow.holds_keys = true;
}

static bool go_to(struct tour *tour, size_t index)
{
	tour->flow.done = index == tour->options.patterns->count;
	if (tour->flow.done)
		return true;
	tour->index = index;
	if (!bench_show_named(tour->bench, tour->options.patterns->items[index], &tour->flow.error))
		return false;
	announce(tour);
	return true;
}

static bool adjust(struct tour *tour, const struct cue *cue)
{
	struct stage *stage = &tour->bench->stage;
	struct pattern_spec spec = stage->spec;

	if (cue->kind == CUE_LEVEL
		    ? !pattern_spec_step_level(&spec, cue->value, &stage->geometry)
		    : !pattern_spec_set(&spec, "marks", !pattern_spec_get(&spec, "marks", 0))) {
		bench_say(tour->bench, NOTICE_PLAIN, "%s has no %s", spec.pattern->name,
			  cue->kind == CUE_LEVEL ? "level" : "marks");
		return true;
	}
	if (!stage_show(stage, &spec, &tour->flow.error))
		return false;
	announce(tour);
	return true;
}

static bool record(struct tour *tour, int64_t now_ns)
{
	struct stage *stage = &tour->bench->stage;
	char text[PATTERN_SPEC_TEXT];

	pattern_spec_format(&stage->spec, &stage->geometry, text);
	if (!bench_note(tour->bench, "pattern", tour->parent,
			json_pack("{so so so}", "pattern", document_text(text), "timing",
				  timing_to_json(&stage->timing), "settings",
				  bench_settings(tour->bench)),
			&tour->flow.error))
		return false;
	json_array_append_new(json_object_get(tour->flow.result, "patterns"), document_text(text));
	tour->flow.offers = offers;
	tour->flow.holds_keys = false;
	tour->recorded = true;
	tour->since_ns = now_ns;
	/* The write has taken frames from a moving pattern, which therefore starts again. */
	if (stage->spec.pattern->phase)
		stage_restart(stage);
	return true;
}

static bool tick(struct tour *tour, int64_t now_ns)
{
	const struct stage *stage = &tour->bench->stage;

	if (!tour->started) {
		tour->started = true;
		tour->missed_before = stage->missed_frames;
		return go_to(tour, 0);
	}
	json_object_set_new(tour->flow.result, "missed_frames",
			    json_integer((json_int_t)(stage->missed_frames - tour->missed_before)));
	if (!bench_check_frames(tour->bench, &tour->flow.error))
		return false;
	if (!tour->recorded)
		return !stage->on_glass || record(tour, now_ns);
	if (tour->options.dwell_s >= 0 &&
	    now_ns - tour->since_ns >= seconds_to_ns(tour->options.dwell_s))
		return go_to(tour, tour->index + 1);
	return true;
}

static bool handle(struct workflow *flow, const struct cue *cue)
{
	struct tour *tour = (struct tour *)flow;

	switch (cue->kind) {
	case CUE_TICK:
		return tick(tour, cue->now_ns);
	case CUE_NEXT:
		return go_to(tour, tour->index + 1);
	case CUE_PREVIOUS:
		return tour->index == 0 || go_to(tour, tour->index - 1);
	case CUE_LEVEL:
	case CUE_MARKS:
		return adjust(tour, cue);
	case CUE_ALONE:
		if (tour->options.dwell_s < 0)
			tour->options.dwell_s = tour->options.alone_dwell_s;
		return true;
	default:
		return true;
	}
}

struct workflow *tour_create(struct bench *bench, const struct tour_options *options,
			     const json_t *parent)
{
	static const struct workflow_ops ops = { handle, NULL };
	struct tour *tour = g_new0(struct tour, 1);

	workflow_init(&tour->flow, &ops);
	tour->bench = bench;
	tour->options = *options;
	tour->parent = parent;
	json_object_set_new(tour->flow.result, "patterns", json_array());
	return &tour->flow;
}

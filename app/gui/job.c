#include <string.h>

#include "app/gui/shell.h"

bool job_is_in(const struct gui *gui, enum view_id view)
{
	return gui->flow && gui->owner == view;
}

bool job_make_way(struct gui *gui)
{
	if (gui->flow && gui->flow->is_idle)
		job_stop(gui, 0);
	if (gui->flow)
		gui_say(gui, NOTICE_WARNING,
			"The panel is in use by the %s view. Finish or stop that first.",
			views[gui->owner]->name);
	return !gui->flow;
}

void job_start(struct gui *gui, struct workflow *flow, const struct error *error)
{
	if (!flow) {
		gui_say(gui, NOTICE_WARNING, "%s", error->text);
		return;
	}
	gui->flow = flow;
	gui->owner = gui->view;
	gui->flow_needs_panel = false;
	gui->ui.focused = -1;
	json_decref(gui->results[gui->view]);
	gui->results[gui->view] = json_incref(flow->result);
	g_string_truncate(gui->texts[TEXT_ANSWER], 0);
}

struct meter *job_open_meter(struct gui *gui)
{
	const char *port = gui->texts[TEXT_PORT]->str;
	g_autofree char *text =
		g_strconcat(gui->texts[TEXT_METER]->str, *port ? ":" : "", port, NULL);
	struct error error;

	meter_destroy(gui->meter);
	gui->meter = meter_create(text, &error);
	if (!gui->meter)
		gui_say(gui, NOTICE_WARNING, "%s", error.text);
	return gui->meter;
}

/* The header claims only what this run has recorded of the timing that is set. */
static void recall_mode(struct gui *gui)
{
	const struct bench *bench = gui->bench;

	g_clear_pointer(&gui->mode, json_decref);
	if (display_is_emulated(bench->display))
		return;

	json_auto_t *modes = records_list(bench->records,
					  &(struct query){ .kind = "mode",
							   .station = records_station(),
							   .since = gui->started,
							   .newest = 50 },
					  &(struct error){ 0 });

	for (size_t i = json_array_size(modes); i-- > 0 && !gui->mode;) {
		json_t *mode = json_array_get(modes, i);
		const struct timing timing = timing_from_json(json_object_get(mode, "timing"));

		if (timing_equal(&timing, &bench->stage.timing) &&
		    document_is(mode, "connector", bench->display->connector))
			gui->mode = json_incref(mode);
	}
}

static void end(struct gui *gui)
{
	if (gui->flow->error.status != STATUS_OK)
		gui_say(gui, NOTICE_WARNING, "%s", gui->flow->error.text);
	g_clear_pointer(&gui->flow, workflow_destroy);
	g_clear_pointer(&gui->meter, meter_destroy);
	g_string_truncate(gui->texts[TEXT_ANSWER], 0);
	gui->bench->serial[0] = '\0'; /* the next job may be on another unit */
	screen_show_pattern(gui, false);
	recall_mode(gui);
	gui->ui.dirty = true;
}

void job_stop(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	if (gui->flow) {
		workflow_send(gui->flow, &(struct cue){ CUE_QUIT, .now_ns = gui->now_ns });
		end(gui);
	}
	g_clear_pointer(&gui->meter, meter_destroy);
}

/* On a shared screen the views make way for the pattern, and return for a question without one. */
static void share_screen(struct gui *gui)
{
	const struct workflow *flow = gui->flow;
	const bool needed = flow->wants_panel || gui->flow_needs_panel;

	if (needed && !gui->showing_pattern) {
		gui_go(gui, (int32_t)gui->owner);
		screen_show_pattern(gui, true);
	} else if (!needed && (flow->offers || flow->wants_text)) {
		screen_show_pattern(gui, false);
	}
}

static void notice_change(struct gui *gui)
{
	const struct workflow *flow = gui->flow;
	const struct stage *stage = &gui->bench->stage;
	char shown[sizeof(gui->shown)];
	const size_t question =
		(size_t)g_snprintf(shown, sizeof(shown), "%s%s", flow->title, flow->prompt);

	g_snprintf(shown + question, sizeof(shown) - question, "%s%p%d", flow->progress,
		   (const void *)flow->offers, stage->measuring_light);
	if (strncmp(shown, gui->shown, question) != 0) {
		/* A fault, which comes with its remedy, waits for an operator who has looked away.
		 */
		gui->prompt_until_ns = strchr(flow->prompt, '\n') && !flow->wants_text
					       ? INT64_MAX
					       : gui->now_ns + PROMPT_NS;
		/* The button that had the focus has another's place now. */
		if (gui->view == gui->owner && !gui->ui.editing.text)
			gui->ui.focused = -1;
		if (!stage->keep_flipping && !stage->measuring_light)
			recall_mode(gui);
	}
	if (flow->uncover && flow->uncover != gui->uncover && gui->showing_pattern) {
		gui->prompt_until_ns = 0;
		gui->prompting = false;
		gui->ui.dirty = true;
	}
	gui->uncover = flow->uncover;
	gui->ui.dirty |= strcmp(shown, gui->shown) != 0 ||
			 (gui->output != OUTPUT_SHARED && gui->previewed != stage->generation);
	gui->previewed = stage->generation;
	memcpy(gui->shown, shown, sizeof(shown));
}

void job_advance(struct gui *gui)
{
	const bool shared = gui->output == OUTPUT_SHARED;

	if (gui->flow && !gui->bench->stage.away)
		workflow_send(gui->flow, &(struct cue){ CUE_TICK, .now_ns = gui->now_ns });
	if (gui->flow && gui->flow->done)
		end(gui);
	/* Only a real panel has to go dark for a swap. */
	if (shared && (display_is_emulated(gui->bench->display) || !gui->flow) &&
	    !screen_light_output(gui)) {
		error_set(&gui->error, STATUS_UNTESTED, "%s", gui->notice);
		gui->closed = true;
	}
	if (gui->flow)
		notice_change(gui);
	if (gui->flow && shared)
		share_screen(gui);
	if (!shared)
		stage_advance(&gui->bench->stage, gui->now_ns);
}

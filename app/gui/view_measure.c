#include <stdatomic.h>

#include "app/bench/filing.h"
#include "app/bench/measure.h"
#include "app/gui/shell.h"
#include "app/meters/model.h"
#include "app/optics/trace_result.h"
#include "app/report/charts.h"
#include "app/report/trace_chart.h"
#include "app/text/words.h"

/* A long trace is read by a thread of its own, which has all of this until it sets `done`. */
struct loading {
	GThread *thread;
	atomic_bool done;
	char path[UI_FIELD_SIZE], serial[SERIAL_SIZE];
	struct profile profile;
	bool invert;
	json_t *result;
	struct error error;
};

struct measure_view {
	struct loading loading;
	json_t *trace;
	bool invert;
	bool disowned; /* the trace being read is of the last unit */
};

static bool take_serial(struct gui *gui, char serial[SERIAL_SIZE])
{
	struct error error;
	const bool clean = bench_clean_serial(gui->texts[TEXT_SERIAL]->str, serial, &error);

	if (!clean)
		gui_say(gui, NOTICE_WARNING, "%s", error.text);
	return clean;
}

static void forget(struct gui *gui)
{
	struct measure_view *state = gui->states[VIEW_MEASURE];

	g_clear_pointer(&gui->results[VIEW_MEASURE], json_decref);
	g_clear_pointer(&state->trace, json_decref);
	g_string_truncate(gui->texts[TEXT_TRACE], 0);
	state->disowned = true;
}

/* One unit's verdict and trace must never pass for the next one's. */
static void change_unit(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	if (!g_string_equal(gui->texts[TEXT_SERIAL], gui->ui.unedited))
		forget(gui);
}

static void *load(void *context)
{
	struct loading *loading = context;
	g_autoptr(Trace) trace = trace_load(loading->path, NULL, loading->invert, &loading->error);

	loading->result = trace ? trace_result_create(trace, &loading->profile) : NULL;
	loading->done = true;
	return NULL;
}

void view_measure_take_trace(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	struct measure_view *state = gui->states[VIEW_MEASURE];
	struct loading *loading = &state->loading;
	const GString *path = gui->texts[TEXT_TRACE];

	if (loading->thread) {
		gui_say(gui, NOTICE_WARNING,
			"Another trace is still being read. Try again after it.");
		return;
	}
	g_clear_pointer(&state->trace, json_decref);
	if (!path->len || !take_serial(gui, loading->serial))
		return;
	if (!g_file_test(path->str, G_FILE_TEST_IS_REGULAR) || g_str_equal(path->str, "-")) {
		gui_say(gui, NOTICE_WARNING, "There is no file %s", path->str);
		return;
	}
	g_strlcpy(loading->path, path->str, sizeof(loading->path));
	loading->profile = gui->bench->profile;
	loading->invert = state->invert;
	loading->done = state->disowned = false;
	loading->thread = g_thread_new("trace", load, loading);
	gui_say(gui, NOTICE_PLAIN, "Reading %s", path->str);
}

static void tick(struct gui *gui)
{
	struct measure_view *state = gui->states[VIEW_MEASURE];
	struct loading *loading = &state->loading;

	if (!loading->thread || !loading->done)
		return;
	g_thread_join(g_steal_pointer(&loading->thread));
	json_decref(state->trace);
	state->trace = g_steal_pointer(&loading->result);
	if (!state->trace ||
	    (loading->serial[0] &&
	     !filing_store(gui->bench->records, "trace", loading->serial, loading->profile.name,
			   loading->path, state->trace, &loading->error)))
		gui_say(gui, NOTICE_WARNING, "%s", loading->error.text);
	else if (json_array_size(json_object_get(state->trace, "findings")))
		gui_say(gui, NOTICE_WARNING, "%s",
			json_string_value(
				json_array_get(json_object_get(state->trace, "findings"), 0)));
	else
		gui_say(gui, NOTICE_PLAIN, "%s%s",
			loading->serial[0] ? "The trace is stored for "
					   : "The trace is not stored, since there is no serial.",
			loading->serial);
	if (state->disowned)
		g_clear_pointer(&state->trace, json_decref);
}

static void set_invert(struct gui *gui, int32_t invert)
{
	struct measure_view *state = gui->states[VIEW_MEASURE];

	if (!state->loading.thread)
		state->invert = invert;
	if (gui->texts[TEXT_TRACE]->len)
		view_measure_take_trace(gui, 0);
}

static void start(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	struct measure_view *state = gui->states[VIEW_MEASURE];
	char serial[SERIAL_SIZE];

	if (!job_make_way(gui) || !take_serial(gui, serial) || !job_open_meter(gui))
		return;
	g_strlcpy(gui->bench->serial, serial, sizeof(gui->bench->serial));

	const struct measure_options options = measure_options_for(gui->bench, gui->meter);

	gui->notice[0] = '\0';
	job_start(gui, measure_create(gui->bench, &options, NULL, NULL), NULL);
	if (gui->output == OUTPUT_SIMULATED && !state->trace) {
		g_autoptr(Trace) trace = model_trace(&gui->bench->profile);

		state->trace = trace_result_create(trace, &gui->bench->profile);
		verdict_lower(state->trace, VERDICT_SIMULATED, "The trace is simulated");
	}
}

static void step_meter(struct gui *gui, int32_t index)
{
	g_autofree char *all = meter_kinds();
	g_auto(GStrv) kinds = g_strsplit(all, "|", -1);
	const int32_t count = (int32_t)g_strv_length(kinds);

	g_string_assign(gui->texts[TEXT_METER], kinds[(index + count) % count]);
	g_string_truncate(gui->texts[TEXT_PORT], 0);
}

static void export_unit(struct gui *gui, int32_t and_open)
{
	export_record(gui, gui->results[VIEW_MEASURE], and_open);
}

void view_measure_draw_meter(struct gui *gui, struct rect *rect)
{
	const char *kind = gui->texts[TEXT_METER]->str;
	const bool fixed = gui->output == OUTPUT_SIMULATED;
	g_autofree char *kinds = meter_kinds();
	struct rect row = rect_take_top(rect, UI_ROW, 8);

	widget_stepper(
		&gui->ui, rect_take_left(&row, 256, 8), "Meter", kind,
		(struct binding){ fixed ? NULL : step_meter, words_index(kinds, kind), 'm' });
	if (words_index("manual|simulated", kind) < 0)
		widget_field(&gui->ui, row, NULL, gui->texts[TEXT_PORT],
			     g_str_equal(kind, "spotread") ? "its number, or none" : "/dev/ttyUSB0",
			     (struct binding){ gui_nothing, 0, 'p' });
}

static void draw_setup(struct gui *gui, struct rect rect)
{
	struct ui *ui = &gui->ui;
	struct rect row = rect_take_top(&rect, UI_ROW, 8);

	widget_field(ui, rect_take_left(&row, 256, 8), "Serial", gui->texts[TEXT_SERIAL],
		     "needed for a PDF", (struct binding){ change_unit, 0, 's' });
	view_measure_draw_meter(gui, &rect);
	row = rect_take_top(&rect, UI_ROW, 0);
	widget_next_button(ui, &row, "Start measuring", EMPHASIS_MAIN,
			   (struct binding){ start, 0, KEY_ENTER });
	export_draw_buttons(gui, &row, EMPHASIS_NONE,
			    *document_get_text(gui->results[VIEW_MEASURE], "serial") ? export_unit
										     : NULL,
			    'e', 'o');
}

static void draw_trace(struct gui *gui, struct rect rect)
{
	const struct measure_view *state = gui->states[VIEW_MEASURE];
	struct ui *ui = &gui->ui;
	struct rect row = rect_take_top(&rect, 28, 6);
	const json_t *total = verdict_find_item(state->trace, "response");

	widget_button(ui, rect_take_right(&row, 88, 8), "Invert", NULL,
		      state->invert ? EMPHASIS_CHOSEN : EMPHASIS_NONE,
		      (struct binding){ set_invert, !state->invert, 'i' });
	widget_field(ui, rect_take_right(&row, row.width * 0.36, UI_GAP), NULL,
		     gui->texts[TEXT_TRACE], "a CSV file",
		     (struct binding){ view_measure_take_trace, 0, 't' });
	if (!state->trace) {
		ink_text(&ui->ink, row,
			 (struct type){ UI_SMALL + 0.5, ui->ink.theme->faint, .bold = true },
			 "Response or flicker");
		ink_frame(&ui->ink, rect, UI_RADIUS, 1, ui->ink.theme->line);
		widget_placeholder(ui, rect, "Drop a scope's CSV file on this window.");
		return;
	}
	ink_verdict(&ui->ink, rect_take_right(&row, 112, 0), UI_TEXT - 0.5,
		    document_get_text(state->trace, "verdict"));
	if (isnan(document_get_number(state->trace, "flicker_percent")) ||
	    !isnan(document_get_number(state->trace, "total_ms")))
		ink_text(&ui->ink, row, widget_type(ui, UI_TEXT - 0.5, false), "Response %s  %s",
			 verdict_item_value(total).text, verdict_item_limit(total).text);
	else
		ink_text(&ui->ink, row, widget_type(ui, UI_TEXT - 0.5, false), "Flicker");
	trace_chart_draw(&ui->ink, rect, state->trace);
}

static void draw_values(struct gui *gui, struct rect rect, const json_t *result)
{
	struct ui *ui = &gui->ui;
	const json_t *readings = json_object_get(result, "readings");
	const json_t *last = json_array_get(readings, json_array_size(readings) - 1);

	if (json_object_get(result, "finished")) {
		widget_verdict(ui, &rect, document_get_text(result, "verdict"), NULL);
		ink_text(&ui->ink, rect_take_top(&rect, 16, 8), widget_type(ui, UI_SMALL, true),
			 "%s%s", document_get_flag(result, "simulated") ? "Simulated. " : "",
			 json_array_size(json_object_get(result, "reasons"))
				 ? json_string_value(
					   json_array_get(json_object_get(result, "reasons"), 0))
				 : "");
	} else {
		ink_text(&ui->ink, rect_take_top(&rect, 40, 0),
			 (struct type){ 30, ui->ink.theme->text, .bold = true }, "%s cd/m\u00b2",
			 last ? number_fixed(document_get_number(last, "luminance"), 2).text
			      : "\u2013");
		ink_text(&ui->ink, rect_take_top(&rect, 18, 14), widget_type(ui, UI_TEXT - 1, true),
			 "%s%s%s", last ? document_get_text(last, "pattern") : "No reading yet",
			 last ? " at " : "", document_get_text(last, "point"));
	}
	widget_items(ui, rect, json_object_get(result, "items"));
}

static void draw(struct gui *gui, struct rect rect)
{
	struct ui *ui = &gui->ui;
	json_auto_t *result = json_incref(gui->results[VIEW_MEASURE]);

	if (!json_object_get(result, "items")) {
		g_autofree struct readings *none = g_new(struct readings, 1);

		readings_init(none);
		json_decref(result);
		result = judgement_create(none, &gui->bench->profile, ITEMS_ALL, ITEMS_OF_METER);
	}
	draw_values(gui, widget_card(ui, rect_take_right(&rect, 372, UI_GAP), NULL), result);

	const struct rect top = prompt_take_card(gui, &rect, 140);
	const struct rect trace = rect_take_bottom(&rect, rect.height * 0.42, UI_GAP);

	if (job_is_in(gui, VIEW_MEASURE))
		prompt_draw(gui, top);
	else
		draw_setup(gui, top);
	uniformity_chart_draw(&ui->ink,
			      widget_card(ui, rect_take_left(&rect, rect.width * 0.6, UI_GAP),
					  json_object_get(result, "spot")
						  ? "The meter goes on the ring"
						  : "Luminance, cd/m\u00b2"),
			      result);
	colour_chart_draw(&ui->ink, widget_card(ui, rect, "Chromaticity and its limits"), result);
	draw_trace(gui, widget_card(ui, trace, NULL));
}

static void finish(struct gui *gui)
{
	struct measure_view *state = gui->states[VIEW_MEASURE];

	if (state->loading.thread)
		g_thread_join(state->loading.thread);
	json_decref(state->loading.result);
	json_decref(state->trace);
}

const struct view view_measure = {
	"Measure",
	"A tick is within its limit, a cross outside it, and a dash not judged.",
	sizeof(struct measure_view),
	draw,
	.tick = tick,
	.finish = finish,
	.forget = forget,
};

#include "app/gui/lot_card.h"
#include "app/gui/shell.h"
#include "app/inspection/demo.h"
#include "app/inspection/lot.h"
#include "app/report/charts.h"
#include "app/text/assets.h"

#define ONE_SCREEN                                                                                 \
	"Each pattern takes this whole screen. Its question shows for a moment; Tab or the mouse " \
	"brings it back."

struct inspect_view {
	bool visited;
	json_t *plan; /* the chosen one's, while nothing runs */
};

static void read_plan(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	struct inspect_view *state = gui->states[VIEW_INSPECT];
	struct error error;
	g_autofree struct plan *plan = plan_load(gui->texts[TEXT_PLAN]->str, &error);
	g_autofree struct profile *profile = g_memdup2(&gui->bench->profile, sizeof(*profile));

	json_decref(state->plan);
	state->plan = plan && plan_fit(plan, profile, &error) ? plan_to_json(plan) : NULL;
	if (!state->plan)
		gui_say(gui, NOTICE_WARNING, "%s", error.text);
}

static void step_plan(struct gui *gui, int32_t step)
{
	g_auto(GStrv) paths = assets_list("plans");
	GString *chosen = gui->texts[TEXT_PLAN];
	const int32_t count = (int32_t)g_strv_length(paths);
	int32_t index = 0;

	if (count == 0)
		return;
	while (index < count && !assets_is_called(paths[index], chosen->str) &&
	       !g_str_equal(paths[index], chosen->str))
		index++;
	gui->notice[0] = '\0';
	g_string_assign(chosen, paths[(index + step + count) % count]);
	g_clear_pointer(&gui->results[VIEW_INSPECT], json_decref);
	read_plan(gui, 0);
}

/* A name that is new starts a lot, once it has a size. */
static bool open_lot(struct gui *gui, struct error *error)
{
	GString *const *texts = gui->texts;
	struct lot_terms terms = { texts[TEXT_LOT]->str,
				   texts[TEXT_SUPPLIER]->str,
				   texts[TEXT_ORDER]->str,
				   gui->bench->profile.name,
				   0,
				   LOT_AQL_MAJOR,
				   LOT_AQL_MINOR,
				   gui->output == OUTPUT_SIMULATED };
	json_auto_t *lot = lot_find(gui->bench->records, terms.name, error);

	if (lot)
		return true;
	if (!number_parse_whole(texts[TEXT_LOT_SIZE]->str, 2, 1000000000, &terms.size, error))
		return error_input(error,
				   "There is no lot %s yet. Give its size, 2 or more, to start it.",
				   terms.name);
	lot = lot_create(gui->bench->records, &terms, error);
	return lot;
}

static void start(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	const GString *lot = gui->texts[TEXT_LOT];
	struct error error;

	if (!gui_has_panel(gui)) {
		gui_say(gui, NOTICE_WARNING,
			"Choose the panel's profile first, in the Panel view (F1).");
		return;
	}
	if (!job_make_way(gui) || !job_open_meter(gui))
		return;
	gui->notice[0] = gui->bench->serial[0] = '\0';
	job_start(gui,
		  !lot->len || open_lot(gui, &error)
			  ? inspection_create(
				    gui->bench,
				    &(struct inspection_options){ gui->texts[TEXT_PLAN]->str,
								  lot->len ? lot->str : NULL,
								  gui->meter, false },
				    &error)
			  : NULL,
		  &error);
}

static void go_to_step(struct gui *gui, int32_t index)
{
	workflow_send(gui->flow,
		      &(struct cue){ CUE_CHOICE, gui->now_ns, .value = UNIT_GO_TO + index });
}

static void export_unit(struct gui *gui, int32_t and_open)
{
	export_record(gui, json_object_get(gui->results[VIEW_INSPECT], "unit"), and_open);
}

static void export_lot(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	export_record(gui, json_object_get(gui->results[VIEW_INSPECT], "lot"), false);
}

static void draw_setup(struct gui *gui, struct rect rect)
{
	const struct inspect_view *state = gui->states[VIEW_INSPECT];
	struct ui *ui = &gui->ui;

	GString *const *texts = gui->texts;

	rect.width = fmin(rect.width, 620);
	widget_stepper(ui, rect_take_top(&rect, UI_ROW, 6), "Plan",
		       state->plan ? document_get_text(state->plan, "name") : texts[TEXT_PLAN]->str,
		       (struct binding){ step_plan, 0, 'n' });
	ink_text(&ui->ink, rect_inset(rect_take_top(&rect, 18, 12), 78, 0),
		 widget_type(ui, UI_SMALL, true), "%s",
		 document_get_text(state->plan, "description"));
	view_measure_draw_meter(gui, &rect);
	rect_take_top(&rect, 10, 0);
	widget_field(ui, rect_take_top(&rect, UI_ROW, 8), "Lot", texts[TEXT_LOT], "none",
		     (struct binding){ gui_nothing, 0, 'l' });
	widget_field(ui, rect_take_top(&rect, UI_ROW, 8), "Size", texts[TEXT_LOT_SIZE],
		     "for a new lot: its panels", (struct binding){ gui_nothing, 0, 's' });
	widget_field(ui, rect_take_top(&rect, UI_ROW, 8), "Supplier", texts[TEXT_SUPPLIER],
		     "for a new lot", (struct binding){ gui_nothing, 0, 'u' });
	widget_field(ui, rect_take_top(&rect, UI_ROW, 20), "Order", texts[TEXT_ORDER],
		     "for a new lot", (struct binding){ gui_nothing, 0, 'o' });
	rect = rect_take_top(&rect, 36, 0);
	rect_take_left(&rect, 78, 0);
	widget_next_button(ui, &rect, "Start inspecting", EMPHASIS_MAIN,
			   (struct binding){ start, 0, KEY_ENTER });
}

static void draw_steps(struct gui *gui, struct rect rect, const json_t *plan, const json_t *unit)
{
	struct ui *ui = &gui->ui;
	const json_t *labels = json_object_get(plan, "steps");
	const size_t count = json_array_size(labels);
	const bool running = job_is_in(gui, VIEW_INSPECT) && json_object_get(unit, "current");
	const double height = fmin(34, rect.height / (double)MAX(count, 1));

	rect = rect_inset(rect, -6, 0);
	for (size_t i = 0; i < count; i++) {
		const json_t *step = json_array_get(json_object_get(unit, "steps"), i);
		const bool current = running && (size_t)document_get_whole(unit, "index") == i;
		const char *verdict = document_get_text(step, "verdict");
		struct rect row = widget_row(
			ui, rect_take_top(&rect, height, 0), current,
			(struct binding){ running && *verdict ? go_to_step : NULL, (int32_t)i, 0 });
		const struct rect sign = rect_take_left(&row, 16, 7);

		if (*verdict)
			ink_verdict_sign(&ui->ink, sign.x + 8, sign.y + height / 2, 13, verdict);
		else
			ink_ring(&ui->ink, sign.x + 8, sign.y + height / 2, 4, 1.3,
				 ui->ink.theme->line);
		ink_text(&ui->ink, row,
			 widget_type(ui, fmin(UI_TEXT - 0.5, 0.7 * height), !current && !*verdict),
			 "%s", json_string_value(json_array_get(labels, i)));
	}
}

static void draw_verdict(struct gui *gui, struct rect rect, const json_t *unit)
{
	struct ui *ui = &gui->ui;
	struct rect row = rect_take_bottom(&rect, UI_ROW, 8);

	if (json_object_get(unit, "finished"))
		export_draw_buttons(gui, &row,
				    gui->output == OUTPUT_SIMULATED ? EMPHASIS_MAIN : EMPHASIS_NONE,
				    export_unit, KEY_F1 + 6, KEY_F1 + 7);
	widget_verdict(ui, &rect, document_get_text(unit, "verdict"),
		       json_object_get(unit, "reasons"));
	record_chart_draw(&ui->ink, rect, unit);
}

/* What a newcomer cannot know; NULL where there is nothing to say. */
static const char *demo_hint(const struct gui *gui, const json_t *unit)
{
	if (gui->output != OUTPUT_SIMULATED || !job_is_in(gui, VIEW_INSPECT))
		return NULL;
	if (!json_object_get(unit, "current"))
		return "Press Enter to inspect it.";
	if (json_array_size(json_object_get(unit, "defects")))
		return "Space goes on.";
	if (document_get_whole(unit, "index") != STEP_LOOK)
		return NULL;
	return workflow_offer_for(gui->flow, ' ') ? "It has a bright dot. Click on it."
						  : "It is a bright dot, and green.";
}

static void draw_panel(struct gui *gui, struct rect rect, const json_t *unit)
{
	struct ui *ui = &gui->ui;
	const char *hint = demo_hint(gui, unit);

	if (gui->output == OUTPUT_SHARED) {
		widget_placeholder(ui, widget_card(ui, rect, "One screen"),
				   display_is_emulated(gui->bench->display) ? ONE_SCREEN
									    : ONE_SCREEN
					   "\n\nOnce a verdict is stored, the screen goes dark. "
					   "Cut the panel's power, swap it, switch the power on, "
					   "and scan the next serial or press Enter.");
		return;
	}

	const struct rect inside = widget_card(
		ui, rect,
		gui->output == OUTPUT_SIMULATED ? "The simulated panel" : "What the panel shows");

	if (hint)
		ink_text(&ui->ink, (struct rect){ inside.x, rect.y + 12, inside.width, 18 },
			 (struct type){ UI_TEXT, ui->ink.theme->warn, true, .align = ALIGN_RIGHT },
			 "%s", hint);
	screen_preview(gui, inside, job_is_in(gui, VIEW_INSPECT) && gui->flow->wants_pointer);
}

static void draw_work(struct gui *gui, struct rect rect, const json_t *unit)
{
	struct ui *ui = &gui->ui;
	const json_t *current = json_object_get(unit, "current");
	const bool judged = json_object_get(unit, "finished") ||
			    (current && (size_t)document_get_whole(unit, "index") ==
						json_array_size(json_object_get(unit, "steps")));
	g_autofree char *title =
		g_strconcat("Unit ", document_get_text(unit, "serial"),
			    document_get_flag(unit, "retest") ? ", a retest" : "", NULL);

	prompt_draw(gui, prompt_take_card(gui, &rect, 160));
	if (judged)
		draw_verdict(gui, widget_card(ui, rect, title), unit);
	else if (json_object_get(current, "map"))
		uniformity_chart_draw(
			&ui->ink,
			widget_card(ui, rect, "Luminance, cd/m\u00b2. The meter goes on the ring."),
			current);
	else
		draw_panel(gui, rect, unit);
}

static void draw_units(struct ui *ui, struct rect rect, const json_t *units)
{
	if (!json_array_size(units))
		widget_placeholder(ui, rect, "None yet.");
	for (size_t i = json_array_size(units); i-- > 0 && rect.height >= 22;) {
		struct rect row = rect_take_top(&rect, 24, 0);

		ink_verdict(&ui->ink, rect_take_right(&row, 96, 0), UI_SMALL,
			    document_get_text(json_array_get(units, i), "verdict"));
		ink_text(&ui->ink, row, widget_type(ui, UI_TEXT - 1, false), "%s",
			 document_get_text(json_array_get(units, i), "serial"));
	}
}

static void draw_lot(struct gui *gui, struct rect rect, const json_t *lot)
{
	struct ui *ui = &gui->ui;
	g_autofree char *title = g_strconcat("Lot ", document_get_text(lot, "lot"), NULL);
	struct rect inside = widget_card(ui, rect, NULL);
	struct rect head = rect_take_top(&inside, 24, 4);

	if (lot)
		widget_button(ui, rect_take_right(&head, 84, 6), "PDF", NULL, EMPHASIS_NONE,
			      (struct binding){ export_lot, 0, KEY_F1 + 11 });
	ink_text(&ui->ink, head,
		 (struct type){ UI_SMALL + 0.5, ui->ink.theme->faint, .bold = true }, "%s", title);
	if (lot)
		lot_card_draw(ui, inside, lot);
	else
		widget_placeholder(ui, inside,
				   "Name a lot, and its progress and decision show here.");
}

static void draw(struct gui *gui, struct rect rect)
{
	const struct inspect_view *state = gui->states[VIEW_INSPECT];
	const json_t *result = gui->results[VIEW_INSPECT];
	const bool running = job_is_in(gui, VIEW_INSPECT);
	const json_t *unit = running ? json_object_get(result, "unit") : NULL;
	struct ui *ui = &gui->ui;
	struct rect right = rect_take_right(&rect, 244, UI_GAP);
	const struct rect left = rect_take_left(&rect, 204, UI_GAP);

	if (running) {
		draw_work(gui, rect, unit);
	} else {
		draw_setup(gui,
			   widget_card(ui, rect_take_top(&rect, 384, UI_GAP), "New inspection"));
		draw_panel(gui, rect, NULL);
	}
	draw_steps(gui, widget_card(ui, left, "Steps"),
		   running ? json_object_get(result, "plan") : state->plan, unit);
	defect_chart_draw(&ui->ink, widget_card(ui, rect_take_top(&right, 176, UI_GAP), "Defects"),
			  unit);
	draw_lot(gui, rect_take_top(&right, 216, UI_GAP), json_object_get(result, "lot"));
	draw_units(ui, widget_card(ui, right, "Units"), json_object_get(result, "units"));
}

static void enter(struct gui *gui)
{
	struct inspect_view *state = gui->states[VIEW_INSPECT];

	read_plan(gui, 0);
	if (!state->visited && gui->output == OUTPUT_SIMULATED) {
		start(gui, 0);
		g_string_assign(gui->texts[TEXT_ANSWER], DEMO_SERIAL);
	}
	state->visited = true;
}

static void finish(struct gui *gui)
{
	json_decref(((struct inspect_view *)gui->states[VIEW_INSPECT])->plan);
}

const struct view view_inspect = {
	"Inspect",
	"Space passes a step.  \u2190 or a click on a step goes back to it.  A unit that was "
	"stopped goes on when it is scanned again.",
	sizeof(struct inspect_view),
	draw,
	.enter = enter,
	.finish = finish,
};

#include "app/bench/mode_check.h"
#include "app/bench/sweep.h"
#include "app/gui/shell.h"
#include "app/gui/timing_diagram.h"
#include "app/report/charts.h"

#define ANSWER_S 15

enum quantity {
	QUANTITY_CLOCK,
	QUANTITY_HTOTAL,
	QUANTITY_VTOTAL,
	QUANTITIES
};

struct timing_view {
	char panel[64];
	struct timing base, timing; /* the porches come from the first */
	enum quantity chosen;
	uint32_t steps;
	bool confirm;
};

static struct range range_of(const struct gui *gui, enum quantity quantity)
{
	const struct timing_table *table = &gui->bench->profile.table;

	return quantity == QUANTITY_CLOCK    ? table->clock_mhz
	       : quantity == QUANTITY_HTOTAL ? table->htotal
					     : table->vtotal;
}

static double value_of(const struct timing *timing, enum quantity quantity)
{
	return quantity == QUANTITY_CLOCK
		       ? timing->clock_khz / 1e3
		       : timing_total(quantity == QUANTITY_HTOTAL ? &timing->h : &timing->v);
}

/* The slider reaches a little past the datasheet, or a tenth past a lone typical value. */
static struct range span_of(const struct gui *gui, enum quantity quantity)
{
	const struct timing_view *state = gui->states[VIEW_TIMING];
	const struct range range = range_of(gui, quantity);
	const double typical = value_of(&state->base, quantity);
	const double low = isnan(range.min) ? 0.92 * typical : range.min;
	const double high = isnan(range.max) ? 1.08 * typical : range.max;

	return (struct range){ low - (high - low) / 10, typical, high + (high - low) / 10 };
}

static void set_value(struct gui *gui, enum quantity quantity, double value)
{
	struct timing_view *state = gui->states[VIEW_TIMING];
	struct timing_axis axis = quantity == QUANTITY_HTOTAL ? state->base.h : state->base.v;

	if (quantity == QUANTITY_CLOCK)
		state->timing.clock_khz =
			(uint32_t)lround(CLAMP(value * 1e3, 1000, TIMING_MAX_CLOCK_KHZ));
	else if (timing_axis_set_total(
			 &axis, (int32_t)lround(CLAMP(value, axis.active + 3, TIMING_MAX_TOTAL))))
		*(quantity == QUANTITY_HTOTAL ? &state->timing.h : &state->timing.v) = axis;
	g_strlcpy(state->timing.name,
		  timing_equal(&state->timing, &state->base) ? state->base.name : "custom",
		  sizeof(state->timing.name));
	state->chosen = quantity;
	for (enum quantity each = 0; each < QUANTITIES; each++)
		g_string_printf(gui->texts[TEXT_CLOCK + each], "%.9g",
				value_of(&state->timing, each));
}

static void take_preset(struct gui *gui, int32_t index)
{
	struct timing_view *state = gui->states[VIEW_TIMING];
	struct timing timings[PROFILE_MAX_TIMINGS];
	const size_t count = profile_timings(&gui->bench->profile, timings);

	state->timing = state->base =
		(size_t)index < count ? timings[index] : gui->bench->display->sink.native;
	set_value(gui, state->chosen, value_of(&state->base, state->chosen));
}

static void take_typed(struct gui *gui, int32_t quantity)
{
	const struct timing_view *state = gui->states[VIEW_TIMING];
	double value = 0;
	struct error error;

	if (!number_parse(gui->texts[TEXT_CLOCK + quantity]->str, &value, &error)) {
		gui_say(gui, NOTICE_WARNING, "%s", error.text);
		value = value_of(&state->timing, (enum quantity)quantity);
	}
	set_value(gui, (enum quantity)quantity, value);
}

static void slide(struct gui *gui, int32_t quantity)
{
	const struct range span = span_of(gui, (enum quantity)quantity);

	set_value(gui, (enum quantity)quantity,
		  round(10 * (span.min + gui->ui.across * (span.max - span.min))) / 10);
}

static void nudge(struct gui *gui, int32_t direction)
{
	const struct timing_view *state = gui->states[VIEW_TIMING];
	const double step =
		(state->chosen == QUANTITY_CLOCK ? 0.1 : 1) * (gui->ui.event->shift ? 10 : 1);

	set_value(gui, state->chosen, value_of(&state->timing, state->chosen) + direction * step);
}

static void choose(struct gui *gui, int32_t quantity)
{
	((struct timing_view *)gui->states[VIEW_TIMING])->chosen =
		(enum quantity)((quantity + QUANTITIES) % QUANTITIES);
}

static void apply(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	const struct timing_view *state = gui->states[VIEW_TIMING];

	if (job_make_way(gui))
		job_start(gui, mode_check_create(gui->bench, &state->timing, NULL, false), NULL);
}

static void sweep(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	const struct timing_view *state = gui->states[VIEW_TIMING];
	const struct sweep_options options = { state->steps, state->confirm, false, ANSWER_S,
					       display_is_emulated(gui->bench->display) ? 0.2 : 0 };

	if (!job_make_way(gui))
		return;
	job_start(gui, sweep_create(gui->bench, &options), NULL);
	gui->flow_needs_panel = state->confirm;
}

static void step_steps(struct gui *gui, int32_t steps)
{
	((struct timing_view *)gui->states[VIEW_TIMING])->steps =
		(uint32_t)CLAMP(steps, 0, SWEEP_MAX_STEPS);
	g_clear_pointer(&gui->results[VIEW_TIMING], json_decref);
}

static void set_confirm(struct gui *gui, int32_t confirm)
{
	((struct timing_view *)gui->states[VIEW_TIMING])->confirm = confirm;
}

static void export_sweep(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	export_record(gui, gui->results[VIEW_TIMING], false);
}

static void draw_slider(struct gui *gui, struct rect rect, enum quantity quantity)
{
	const struct timing_view *state = gui->states[VIEW_TIMING];
	const struct ink *ink = &gui->ui.ink;
	const struct range range = range_of(gui, quantity);
	const struct range span = span_of(gui, quantity);
	const double per_unit = rect.width / (span.max - span.min);
	const double y = rect.y + 12;
	const double from = rect.x + (fmin(range.min, range.typ) - span.min) * per_unit;
	const double to = isnan(range.max) && !isnan(range.min)
				  ? rect.x + rect.width
				  : rect.x + (fmax(range.max, range.typ) - span.min) * per_unit;
	const double at = rect.x + (value_of(&state->timing, quantity) - span.min) * per_unit;

	ink_fill(ink, (struct rect){ rect.x, y - 2, rect.width, 4 }, 2,
		 ink_mix(ink->theme->line, ink->theme->faint, 0.25));
	if (!isnan(from + to)) {
		ink_fill(ink, (struct rect){ from - 1.5, y - 3, to - from + 3, 6 }, 2,
			 ink_mix(ink->theme->card, ink->theme->accent, 0.6));
		ink_label(ink, from, y + 18, ALIGN_CENTRE, ink->theme->faint,
			  isnan(range.min) ? "typ %g" : "%g", fmin(range.min, range.typ));
	}
	if (!isnan(range.max))
		ink_label(ink, to, y + 18, ALIGN_CENTRE, ink->theme->faint, "%g", range.max);
	ink_dot(ink, CLAMP(at, rect.x, rect.x + rect.width), y, 7, ink->theme->text);
	ui_control(&gui->ui, rect, CONTROL_DRAGGED,
		   (struct binding){ slide, (int32_t)quantity, 0 });
}

static void draw_editor(struct gui *gui, struct rect rect)
{
	static const char *const labels[QUANTITIES] = { "Clock, MHz", "H total", "V total" };
	const struct timing_view *state = gui->states[VIEW_TIMING];
	struct ui *ui = &gui->ui;
	struct timing timings[PROFILE_MAX_TIMINGS + 1];
	size_t count = profile_timings(&gui->bench->profile, timings);
	struct rect presets = rect_take_top(&rect, 28, 10);

	if (gui->bench->display->sink.has_native)
		timings[count++] = gui->bench->display->sink.native;
	for (size_t i = 0; i < count && presets.width > 70; i++)
		widget_next_button(ui, &presets, timings[i].name,
				   timing_equal(&timings[i], &state->timing) ? EMPHASIS_CHOSEN
									     : EMPHASIS_NONE,
				   (struct binding){ take_preset, (int32_t)i, '1' + (uint32_t)i });
	for (enum quantity quantity = 0; quantity < QUANTITIES; quantity++) {
		struct rect row = rect_inset(
			widget_row(ui, rect_take_top(&rect, 50, 2), quantity == state->chosen,
				   (struct binding){ choose, (int32_t)quantity, 0 }),
			0, 4);

		widget_field(ui, rect_inset(rect_take_left(&row, 190, 24), 0, 6), labels[quantity],
			     gui->texts[TEXT_CLOCK + quantity], "",
			     (struct binding){ take_typed, (int32_t)quantity,
					       (uint32_t) "chv"[quantity] });
		rect_take_right(&row, 8, 0);
		draw_slider(gui, row, quantity);
	}
	ui_key(ui, KEY_UP, choose, (int32_t)state->chosen - 1);
	ui_key(ui, KEY_DOWN, choose, (int32_t)state->chosen + 1);
	ui_key(ui, KEY_LEFT, nudge, -1);
	ui_key(ui, KEY_RIGHT, nudge, 1);
}

static void draw_outcome(struct gui *gui, struct rect rect)
{
	const struct timing_view *state = gui->states[VIEW_TIMING];
	const struct bench *bench = gui->bench;
	const struct link_load load =
		link_load(&bench->profile.link, &state->timing, bench->profile.geometry.bits);
	struct ui *ui = &gui->ui;
	struct error outside;
	const bool allowed = bench_allows(bench, &state->timing, &outside);
	struct rect row = rect_take_top(&rect, 42, 4);

	widget_button(ui, rect_inset(rect_take_right(&row, 100, UI_GAP), 0, 5), "Apply", NULL,
		      EMPHASIS_MAIN,
		      (struct binding){ allowed || bench->options.force ? apply : NULL, 0, 'a' });
	ink_text(&ui->ink, rect_take_left(&row, 156, 0),
		 (struct type){ 25, ui->ink.theme->text, .bold = true }, "%.3f Hz",
		 timing_refresh_hz(&state->timing));
	ink_text(&ui->ink, rect_take_top(&row, isnan(load.share) ? 42 : 26, 2),
		 (struct type){ UI_SMALL, load.fits ? ui->ink.theme->faint : ui->ink.theme->warn,
				.align = ALIGN_LEFT },
		 "%s", load.text);
	if (!isnan(load.share))
		widget_bar(ui, rect_take_top(&row, 5, 0), load.share,
			   load.fits ? ui->ink.theme->accent : ui->ink.theme->warn);
	if (!allowed)
		widget_prose(ui, &rect,
			     (struct type){ UI_SMALL, ui->ink.theme->warn, .align = ALIGN_LEFT },
			     g_strdelimit(outside.text, "\n", ' '));
}

static void draw_result(struct gui *gui, struct rect rect)
{
	const json_t *result = gui->results[VIEW_TIMING];
	struct ui *ui = &gui->ui;
	const double hz = document_get_number(result, "measured_hz");
	const struct timing_view *state = gui->states[VIEW_TIMING];
	const struct timing checked = timing_from_json(json_object_get(result, "timing"));
	/* A verdict on one timing must not stand beside the figures of another. */
	const bool applies =
		json_object_get(result, "points") || timing_equal(&checked, &state->timing);

	if (job_is_in(gui, VIEW_TIMING)) {
		prompt_draw(gui, rect);
	} else if (!json_object_get(result, "verdict") || !applies) {
		widget_placeholder(
			ui, rect,
			"Apply sets the timing and measures the frame rate from the kernel's "
			"vblank stamps. A sweep does so across the datasheet's range.");
	} else {
		widget_verdict(ui, &rect, document_get_text(result, "verdict"), NULL);
		if (!isnan(hz))
			widget_fact(ui, &rect, "Measured", "%.5f Hz, %s ppm", hz,
				    number_fixed(document_get_number(result, "error_ppm"), 1).text);
		widget_prose(ui, &rect, widget_type(ui, UI_TEXT - 1, false),
			     document_get_text(result, json_object_get(result, "points")
							       ? "summary"
							       : "reason"));
	}
}

static void draw_sweep(struct gui *gui, struct rect rect)
{
	const struct timing_view *state = gui->states[VIEW_TIMING];
	const bool running = job_is_in(gui, VIEW_TIMING);
	struct ui *ui = &gui->ui;
	struct rect row = rect_take_bottom(&rect, UI_ROW, 8);
	json_auto_t *points = json_incref(json_object_get(gui->results[VIEW_TIMING], "points"));
	const bool done = points && !running;

	if (!points) {
		g_autoptr(GArray) plan = sweep_plan(&gui->bench->profile, state->steps);

		points = json_array();
		for (guint i = 0; i < plan->len; i++)
			json_array_append_new(
				points,
				sweep_point_to_json(&g_array_index(plan, struct sweep_point, i),
						    &gui->bench->profile));
	}
	sweep_chart_draw(&ui->ink, rect, points);
	widget_next_button(ui, &row, "Sweep", EMPHASIS_NONE,
			   (struct binding){ running ? NULL : sweep, 0, 's' });
	widget_next_button(ui, &row, state->confirm ? "Ask: yes" : "Ask: no",
			   state->confirm ? EMPHASIS_CHOSEN : EMPHASIS_NONE,
			   (struct binding){ running ? NULL : set_confirm, !state->confirm, 'k' });
	widget_next_button(ui, &row, "PDF", EMPHASIS_NONE,
			   (struct binding){ done ? export_sweep : NULL, 0, 'e' });

	g_autofree char *steps = g_strdup_printf("%u between", state->steps);

	widget_stepper(ui, rect_take_right(&row, fmin(row.width, 190), 0), NULL, steps,
		       (struct binding){ running ? NULL : step_steps, (int32_t)state->steps, '+' });
	ui_key(ui, '-', running ? NULL : step_steps, (int32_t)state->steps - 1);
}

static void draw(struct gui *gui, struct rect rect)
{
	const struct timing_view *state = gui->states[VIEW_TIMING];
	struct ui *ui = &gui->ui;
	struct rect left = rect_take_left(&rect, (rect.width - UI_GAP) / 2, UI_GAP);
	struct rect editor = widget_card(ui, rect_take_bottom(&left, 300, UI_GAP), NULL);

	timing_diagram_draw(
		&ui->ink,
		widget_card(ui, left,
			    "One frame, in pixels and lines (the blanking is drawn larger)"),
		&state->timing);
	draw_editor(gui, rect_take_top(&editor, 196, 0));
	draw_outcome(gui, editor);
	draw_result(gui, prompt_take_card(gui, &rect, 170));
	draw_sweep(gui, widget_card(ui, rect, "Sweep: H total against V total"));
}

static void enter(struct gui *gui)
{
	struct timing_view *state = gui->states[VIEW_TIMING];

	if (g_str_equal(state->panel, gui->bench->profile.name))
		return;
	g_strlcpy(state->panel, gui->bench->profile.name, sizeof(state->panel));
	state->chosen = QUANTITY_HTOTAL;
	state->steps = 1;
	take_preset(gui, 0);
}

const struct view view_timing = {
	"Timing",
	"\u2191 \u2193 choose a value, \u2190 \u2192 change it, by ten with Shift.  With Ask, a "
	"sweep asks you about each picture.",
	sizeof(struct timing_view),
	draw,
	.enter = enter,
};

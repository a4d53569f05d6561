/* What surrounds every view: the list of views, where the output goes, and the last notice. */
#include <string.h>

#include "app/gui/shell.h"

#define SIDE_WIDTH 156
#define KEYPAD_HEIGHT 124

static void toggle_keypad(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	gui->keypad = !gui->keypad;
}

static void move_bar(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	gui->bar_on_top = !gui->bar_on_top;
}

static void toggle_fullscreen(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	struct display *display = gui->screen->display;

	if (display->ops->set_fullscreen)
		display->ops->set_fullscreen(display, !display->fullscreen);
}

static void draw_entry(struct gui *gui, struct rect rect, const char *name, bool chosen, bool busy,
		       struct binding binding)
{
	struct ui *ui = &gui->ui;
	struct rect row = widget_row(ui, rect, chosen, binding);

	widget_key(ui, &row, binding.key, NULL);
	if (busy)
		ink_dot(&ui->ink, row.x + row.width - 4, row.y + row.height / 2, 3.5,
			ui->ink.theme->accent);
	rect_take_left(&row, 4, 0);
	ink_text(&ui->ink, row,
		 (struct type){ rect.height > UI_ROW ? 14.5 : UI_TEXT - 0.5,
				chosen ? ui->ink.theme->text : ui->ink.theme->faint,
				.bold = chosen },
		 "%s", name);
}

static void draw_side(struct gui *gui, struct rect rect)
{
	static const uint32_t bars[] = { 0xff6b62, 0x4ccf87, 0x5aa9ff };
	struct ui *ui = &gui->ui;

	ink_fill(&ui->ink, rect, 0, ui->ink.theme->card);
	rect = rect_inset(rect, 8, 8);

	struct rect brand = rect_inset(rect_take_top(&rect, 44, 10), 12, 0);

	for (size_t i = 0; i < G_N_ELEMENTS(bars); i++)
		ink_fill(&ui->ink, rect_inset(rect_take_left(&brand, 4.5, i < 2 ? 2 : 8), 0, 13),
			 1.5, bars[i]);
	ink_text(&ui->ink, brand, (struct type){ 15, ui->ink.theme->text, .bold = true },
		 "panelbench");
	for (enum view_id view = 0; view < VIEW_COUNT; view++)
		draw_entry(gui, rect_take_top(&rect, 40, 2), views[view]->name, view == gui->view,
			   job_is_in(gui, view) && !gui->flow->is_idle,
			   (struct binding){ gui_go, (int32_t)view, KEY_F1 + view });
	draw_entry(gui, rect_take_bottom(&rect, 30, 0), "Quit", false, false,
		   (struct binding){ gui_close, 0, KEY_F1 + 9 });
	if (gui->screen->display->ops->set_fullscreen)
		draw_entry(gui, rect_take_bottom(&rect, 30, 0), "Enlarge", false, false,
			   (struct binding){ toggle_fullscreen, 0, KEY_F11 });
	draw_entry(gui, rect_take_bottom(&rect, 30, 0), "Screen keys", gui->keypad, false,
		   (struct binding){ toggle_keypad, 0, KEY_F1 + 8 });
}

/* Cut off the right of `rect`. `verdict` may be NULL. */
static void draw_chip(struct ui *ui, struct rect *rect, const char *name, const char *verdict,
		      const char *text)
{
	const struct type type = { UI_TEXT - 1,
				   verdict ? ink_verdict_colour(&ui->ink, verdict)
					   : ui->ink.theme->text,
				   .bold = true };
	const struct type faint = widget_type(ui, UI_TEXT - 1, true);
	const double name_width = ink_measure(&ui->ink, *rect, faint, name).width;
	const double width = name_width +
			     fmin(ink_measure(&ui->ink, *rect, type, text).width, 300) +
			     (verdict ? 50 : 33);
	struct rect chip = rect_inset(rect_take_right(rect, width, 8), 0, (rect->height - 30) / 2);

	ink_fill(&ui->ink, chip, 15, ui->ink.theme->card);
	chip = rect_inset(chip, 12, 0);
	ink_text(&ui->ink, rect_take_left(&chip, name_width + 1, 6), faint, "%s", name);
	if (verdict)
		ink_verdict_sign(&ui->ink, rect_take_left(&chip, 12, 5).x + 6, chip.y + 15, 12,
				 verdict);
	ink_text(&ui->ink, chip, type, "%s", text);
}

static void draw_head(struct gui *gui, struct rect rect)
{
	const struct display *display = gui->bench->display;
	const bool real = !display_is_emulated(display);
	const char *verdict =
		!real || !gui->mode ? "unverified" : document_get_text(gui->mode, "verdict");
	const double hz = document_get_number(gui->mode, "measured_hz");
	g_autofree char *output =
		real ? g_strdup_printf("%s on %s%s", display->connector, display->driver,
				       display->is_virtual ? " (virtual)" : "")
		     : g_strdup(gui->output == OUTPUT_SIMULATED ? "simulated panel"
				: gui->output == OUTPUT_SHARED	? "this window"
								: display->connector);
	g_autofree char *timing = !real			   ? g_strdup("not real: no mode is set")
				  : !gui->bench->stage.lit ? g_strdup("output off")
				  : gui->bench->stage.keep_flipping || !gui->mode
					  ? g_strdup("set, not yet checked")
				  : isnan(hz) ? g_strdup(verdict)
					      : g_strdup_printf("%s at %.3f Hz", verdict, hz);

	draw_chip(&gui->ui, &rect, "Timing",
		  gui->bench->stage.lit && !gui->bench->stage.keep_flipping ? verdict
									    : "unverified",
		  timing);
	draw_chip(&gui->ui, &rect, "Output", NULL, output);
	draw_chip(&gui->ui, &rect, "Panel", gui->bench->contradicted ? "fail" : NULL,
		  gui_has_panel(gui) ? gui->bench->profile.name : "none chosen");
	ink_text(&gui->ui.ink, rect, (struct type){ 21, gui->ui.ink.theme->text, .bold = true },
		 "%s", views[gui->view]->name);
}

/* A message's remedy follows it on the same line. */
static char *flatten(const char *notice)
{
	g_auto(GStrv) lines = g_strsplit(notice, "\n", -1);

	for (char **line = lines; *line && line[1]; line++)
		if (g_str_has_suffix(*line, "."))
			(*line)[strlen(*line) - 1] = '\0';
	return g_strjoinv(". ", lines);
}

static void draw_foot(struct gui *gui, struct rect *rect)
{
	struct ui *ui = &gui->ui;
	const bool warns = gui->notice[0] && gui->notice_kind == NOTICE_WARNING;
	g_autofree char *text =
		gui->notice[0] ? flatten(gui->notice) : g_strdup(views[gui->view]->keys);
	const struct type type = { UI_TEXT - 1,
				   warns	    ? ui->ink.theme->warn
				   : gui->notice[0] ? ui->ink.theme->text
						    : ui->ink.theme->faint,
				   .wraps = true };
	const double height =
		fmin(ink_measure(&ui->ink, (struct rect){ .width = rect->width - 22 }, type, text)
			     .height,
		     54);
	struct rect foot = rect_take_bottom(rect, height + 8, 8);

	if (warns)
		ink_verdict_sign(&ui->ink, rect_take_left(&foot, 14, 6).x + 7, foot.y + 8, 14,
				 "incomplete");
	ink_text(&ui->ink, foot, type, "%s", text);
}

void frame_draw(struct gui *gui)
{
	struct ui *ui = &gui->ui;
	struct rect rect = ui->whole;

	ink_fill(&ui->ink, rect, 0, ui->ink.theme->ground);

	const struct rect side = rect_take_left(&rect, SIDE_WIDTH, 0);

	rect = rect_inset(rect, 16, 0);
	draw_head(gui, rect_take_top(&rect, 58, 0));
	draw_foot(gui, &rect);
	draw_side(gui, side);
	views[gui->view]->draw(gui, rect);
	if (gui->keypad) {
		const bool in_the_way =
			ui->editing.text &&
			ui->editing.rect.y + UI_ROW > rect.y + rect.height - KEYPAD_HEIGHT - 24;
		const struct rect pad = (in_the_way ? rect_take_top : rect_take_bottom)(
			&rect, KEYPAD_HEIGHT + 24, 0);

		ui_control(ui, pad, CONTROL_PLAIN, (struct binding){ gui_nothing, 0, 0 });
		prompt_draw_keypad(gui, widget_card(ui, pad, NULL));
		ink_frame(&ui->ink, pad, UI_RADIUS + 2, 1, ui->ink.theme->accent);
	}
}

static void draw_pattern_keys(struct gui *gui, struct rect row)
{
	struct ui *ui = &gui->ui;
	char text[PATTERN_SPEC_TEXT];

	pattern_spec_format(&gui->screen->spec, &gui->screen->geometry, text);
	row.height = UI_ROW;
	view_patterns_draw_keys(gui, &row);
	ink_text(&ui->ink, row,
		 (struct type){ UI_TEXT, ui->ink.theme->text, true, .align = ALIGN_RIGHT }, "%s",
		 text);
}

struct rect frame_draw_bar(struct gui *gui)
{
	struct ui *ui = &gui->ui;
	const struct workflow *flow = job_is_in(gui, gui->view) ? gui->flow : NULL;
	const bool with_keypad = flow && flow->wants_text && gui->keypad;
	const double height = (flow ? prompt_height(gui, ui->whole.width - 48) + 48 : 76) +
			      (with_keypad ? KEYPAD_HEIGHT + 8 : 0);
	struct rect whole = ui->whole;
	const struct rect bar = gui->bar_on_top ? rect_take_top(&whole, height, 0)
						: rect_take_bottom(&whole, height, 0);
	struct rect inside = rect_inset(bar, 24, 10);
	struct rect foot = rect_take_bottom(&inside, 20, 4);
	g_autofree char *notice = flatten(gui->notice);

	ink_fill(&ui->ink, rect_inset(bar, 0, -2), 0, ui->ink.theme->card);
	if (with_keypad)
		prompt_draw_keypad(gui, rect_take_bottom(&inside, KEYPAD_HEIGHT, 8));
	if (flow)
		prompt_draw(gui, inside);
	else
		draw_pattern_keys(gui, inside);
	draw_entry(gui, rect_take_right(&foot, 130, 0), "Screen keys", gui->keypad, false,
		   (struct binding){ toggle_keypad, 0, KEY_F1 + 8 });
	draw_entry(gui, rect_take_right(&foot, 120, 0), "Move bar", false, false,
		   (struct binding){ move_bar, 0, KEY_F1 + 7 });
	ink_text(&ui->ink, foot,
		 (struct type){ UI_SMALL,
				gui->notice[0] ? ui->ink.theme->warn : ui->ink.theme->faint,
				.align = ALIGN_LEFT },
		 "%s",
		 gui->notice[0] ? notice
		 : !flow	? "Tab or the mouse brings this bar back."
		 : flow->wants_pointer
			 ? "Tab or the mouse brings this bar back. A pattern passes only once it "
			   "has been seen without it."
			 : "Tab or the mouse brings this bar back. It is gone while light is read: "
			   "type the reading then, or click.");
	return bar;
}

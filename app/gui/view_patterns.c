#include "app/gui/shell.h"

#define COLUMNS 5
#define MOST_PATTERNS 40
#define LENS_COLUMNS 15
#define LENS_ROWS 9
#define ANIMATION_NS (NS_PER_S / 8)

struct patterns {
	struct pattern_spec specs[MOST_PATTERNS];
	int32_t count, chosen;
	char panel[64];		 /* that the specs were made for */
	struct picture *frame;	 /* the chosen pattern at the panel's size, for the magnifier */
	struct picture *picture; /* the operator's PNG */
	int32_t x, y;
	int64_t chosen_ns;
	uint64_t number, phase; /* of the frame shown */
};

static void render(struct gui *gui)
{
	struct patterns *state = gui->states[VIEW_PATTERNS];

	if (state->frame)
		pattern_draw(&state->specs[state->chosen], &gui->bench->stage.geometry,
			     state->number, &state->frame->canvas);
}

/* A panel of its own shows the choice at once; a shared screen, only when it is given over. */
static void send(struct gui *gui)
{
	struct patterns *state = gui->states[VIEW_PATTERNS];
	const struct pattern_spec *spec = &state->specs[state->chosen];
	struct error error;

	state->chosen_ns = gui->now_ns;
	state->number = 0;
	render(gui);
	if (gui->output == OUTPUT_SHARED && !gui->showing_pattern)
		return;
	if (gui->output != OUTPUT_SHARED && gui->showing_pattern) {
		gui->screen->geometry = gui->bench->stage.geometry;
		stage_show(gui->screen, spec, &error);
	}
	if ((gui->output != OUTPUT_SIMULATED || !gui->flow) && job_make_way(gui) &&
	    screen_light_output(gui) && !bench_show(gui->bench, spec, &error))
		gui_say(gui, NOTICE_WARNING, "%s", error.text);
}

static void choose(struct gui *gui, int32_t index)
{
	struct patterns *state = gui->states[VIEW_PATTERNS];

	gui->notice[0] = '\0';
	state->chosen = (index + state->count) % state->count;
	send(gui);
}

/* The value is four times the option's index plus one, and then the step. */
static void step_option(struct gui *gui, int32_t value)
{
	struct patterns *state = gui->states[VIEW_PATTERNS];

	pattern_spec_step(&state->specs[state->chosen], (size_t)value / 4,
			  (value % 4 - 1) * (gui->ui.event->shift ? 10 : 1),
			  &gui->bench->stage.geometry);
	send(gui);
}

static void step_level(struct gui *gui, int32_t delta)
{
	struct patterns *state = gui->states[VIEW_PATTERNS];
	struct pattern_spec spec = state->specs[state->chosen];

	pattern_spec_step_level(&spec, delta, &gui->bench->stage.geometry);
	for (int32_t i = 0; i < state->count; i++)
		if (state->specs[i].pattern == spec.pattern) {
			state->specs[i] = spec;
			choose(gui, i);
		}
}

static void toggle_marks(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	struct patterns *state = gui->states[VIEW_PATTERNS];
	struct pattern_spec *spec = &state->specs[state->chosen];

	pattern_spec_set(spec, "marks", !pattern_spec_get(spec, "marks", 0));
	send(gui);
}

static void load_picture(struct gui *gui, int32_t index)
{
	struct patterns *state = gui->states[VIEW_PATTERNS];
	struct pattern_spec *spec = &state->specs[index];
	const char *path = gui->texts[TEXT_PICTURE]->str;
	struct error error;

	picture_destroy(state->picture);
	state->picture = *path && !g_str_equal(path, "-") ? picture_load(path, &error) : NULL;
	spec->picture = state->picture ? &state->picture->canvas : NULL;
	g_strlcpy(spec->file, state->picture ? path : "", sizeof(spec->file));
	send(gui);
	if (*path && !g_str_equal(path, "-") && !state->picture)
		gui_say(gui, NOTICE_WARNING, "%s", error.text);
}

static void fill_screen(struct gui *gui, int32_t on)
{
	if (on && gui->output == OUTPUT_SHARED && !job_make_way(gui))
		return;
	screen_show_pattern(gui, on);
	if (on)
		send(gui);
}

static void aim(struct gui *gui, int32_t key)
{
	struct patterns *state = gui->states[VIEW_PATTERNS];
	const struct canvas *frame = &state->frame->canvas;
	const int32_t stride = gui->ui.event->key < 'a' ? 32 : 1;
	const double x = key ? state->x + stride * ((key == 'd') - (key == 'a'))
			     : gui->ui.across * frame->width;
	const double y = key ? state->y + stride * ((key == 's') - (key == 'w'))
			     : gui->ui.down * frame->height;

	state->x = (int32_t)CLAMP(x, 0, frame->width - 1);
	state->y = (int32_t)CLAMP(y, 0, frame->height - 1);
}

void view_patterns_draw_keys(struct gui *gui, struct rect *row)
{
	const struct patterns *state = gui->states[VIEW_PATTERNS];
	struct ui *ui = &gui->ui;

	widget_next_button(ui, row, "Close", EMPHASIS_MAIN,
			   (struct binding){ fill_screen, false, KEY_ESCAPE });
	widget_next_button(ui, row, "Previous", EMPHASIS_NONE,
			   (struct binding){ choose, state->chosen - 1, KEY_LEFT });
	widget_next_button(ui, row, "Next", EMPHASIS_NONE,
			   (struct binding){ choose, state->chosen + 1, KEY_RIGHT });
	widget_next_button(ui, row, "Level up", EMPHASIS_NONE,
			   (struct binding){ step_level, 1, KEY_UP });
	widget_next_button(ui, row, "Level down", EMPHASIS_NONE,
			   (struct binding){ step_level, -1, KEY_DOWN });
	widget_next_button(ui, row, "Marks", EMPHASIS_NONE,
			   (struct binding){ toggle_marks, 0, 'm' });
	ui_key(ui, 'f', fill_screen, false);
	ui_key(ui, ' ', choose, state->chosen + 1);
}

static void draw_gallery(struct gui *gui, struct rect rect)
{
	const struct patterns *state = gui->states[VIEW_PATTERNS];
	struct ui *ui = &gui->ui;
	const int32_t rows = (state->count + COLUMNS - 1) / COLUMNS;

	for (int32_t i = 0; i < state->count; i++) {
		const int32_t row = i / COLUMNS;
		const struct rect cell = { rect.x + rect.width * (i % COLUMNS) / COLUMNS,
					   rect.y + rect.height * row / rows, rect.width / COLUMNS,
					   rect.height / rows };
		struct rect inside = rect_inset(cell, 6, 7);
		rect_take_bottom(&inside, 20, 0);

		if (ui_control(ui, cell, CONTROL_PLAIN, (struct binding){ choose, i, 0 }) ||
		    i == state->chosen)
			ink_fill(&ui->ink, cell, UI_RADIUS, ui->ink.theme->raised);
		if (i == state->chosen)
			ink_frame(&ui->ink, cell, UI_RADIUS, 1.5, ui->ink.theme->accent);
		inside = rect_fit(inside, 4.0 / 3);
		ink_frame(&ui->ink, rect_inset(inside, -1, -1), 0, 1, ui->ink.theme->line);
		ink_pattern(&ui->ink, inside, &state->specs[i], &gui->bench->stage.geometry,
			    i == state->chosen ? state->number : PATTERN_SAMPLE_FRAME);
		ink_text(&ui->ink,
			 (struct rect){ cell.x, inside.y + inside.height + 6, cell.width, 16 },
			 (struct type){ UI_SMALL,
					i == state->chosen ? ui->ink.theme->text
							   : ui->ink.theme->faint,
					.align = ALIGN_CENTRE },
			 "%s", state->specs[i].pattern->name);
	}
	ui_key(ui, KEY_LEFT, choose, state->chosen - 1);
	ui_key(ui, KEY_RIGHT, choose, state->chosen + 1);
	ui_key(ui, KEY_UP, choose, state->chosen - COLUMNS);
	ui_key(ui, KEY_DOWN, choose, state->chosen + COLUMNS);
	ui_key(ui, '+', step_level, 1);
	ui_key(ui, '-', step_level, -1);
}

static void draw_preview(struct gui *gui, struct rect rect)
{
	const struct patterns *state = gui->states[VIEW_PATTERNS];
	const struct pattern *pattern = state->specs[state->chosen].pattern;
	const struct canvas *frame = &state->frame->canvas;
	struct ui *ui = &gui->ui;
	struct rect head = rect_take_top(&rect, 40, 8);

	widget_button(ui, rect_inset(rect_take_right(&head, 126, UI_GAP), 0, 4), "Full screen",
		      NULL, EMPHASIS_MAIN, (struct binding){ fill_screen, true, 'f' });
	ink_text(&ui->ink, rect_take_top(&head, 22, 0),
		 (struct type){ 16, ui->ink.theme->text, .bold = true }, "%s", pattern->name);
	ink_text(&ui->ink, head, widget_type(ui, UI_SMALL, true), "%s", pattern->reveals);
	rect = rect_fit(rect, (double)frame->width / frame->height);
	ink_frame(&ui->ink, rect_inset(rect, -1, -1), 0, 1, ui->ink.theme->line);
	ink_pattern(&ui->ink, rect, &state->specs[state->chosen], &gui->bench->stage.geometry,
		    state->number);
	ink_frame(&ui->ink,
		  (struct rect){ rect.x + rect.width * state->x / frame->width - 8,
				 rect.y + rect.height * state->y / frame->height - 6, 16, 12 },
		  2, 1.5, ui->ink.theme->warn);
	ui_control(ui, rect, CONTROL_DRAGGED, (struct binding){ aim, 0, 0 });
	for (const char *key = "wasd"; *key; key++)
		ui_key(ui, (uint32_t)*key, aim, *key);
}

static void draw_lens(struct gui *gui, struct rect rect)
{
	const struct patterns *state = gui->states[VIEW_PATTERNS];
	const struct canvas *frame = &state->frame->canvas;
	const uint32_t pixel = canvas_row(frame, state->y)[state->x];
	const uint32_t shift = 8 - gui->bench->stage.geometry.bits;
	struct ui *ui = &gui->ui;
	struct rect text = rect_take_bottom(&rect, 34, 6);
	const struct rect lens = rect_fit(rect, (double)LENS_COLUMNS / LENS_ROWS);
	const double size = lens.width / LENS_COLUMNS;

	for (int32_t i = 0; i < LENS_COLUMNS * LENS_ROWS; i++) {
		const int32_t row = i / LENS_COLUMNS;
		const int32_t x = state->x + i % LENS_COLUMNS - LENS_COLUMNS / 2;
		const int32_t y = state->y + row - LENS_ROWS / 2;
		const struct rect cell = { lens.x + size * (i % LENS_COLUMNS), lens.y + size * row,
					   size, size };

		if (x >= 0 && x < frame->width && y >= 0 && y < frame->height)
			ink_fill(&ui->ink, rect_inset(cell, 0.5, 0.5), 0, canvas_row(frame, y)[x]);
	}
	ink_frame(&ui->ink,
		  rect_inset(lens, (lens.width - size) / 2 - 1.5, (lens.height - size) / 2 - 1.5),
		  1, 2, ui->ink.theme->warn);
	ink_text(&ui->ink, rect_take_top(&text, 17, 0),
		 (struct type){ UI_TEXT - 1, ui->ink.theme->text, .align = ALIGN_CENTRE },
		 "x %d, y %d:  R %u  G %u  B %u", state->x, state->y, (pixel >> 16 & 0xff) >> shift,
		 (pixel >> 8 & 0xff) >> shift, (pixel & 0xff) >> shift);
	ink_text(&ui->ink, text,
		 (struct type){ UI_SMALL, ui->ink.theme->faint, .align = ALIGN_CENTRE },
		 "panel levels, sent as #%06X", pixel & 0xffffff);
}

static void draw_options(struct gui *gui, struct rect rect)
{
	const struct patterns *state = gui->states[VIEW_PATTERNS];
	const struct pattern_spec *spec = &state->specs[state->chosen];
	struct ui *ui = &gui->ui;

	if (!pattern_option_count(spec->pattern))
		widget_placeholder(ui, rect, "This pattern has none.");
	for (size_t i = 0; i < pattern_option_count(spec->pattern); i++) {
		const struct pattern_option *option = &spec->pattern->options[i];
		const struct rect row = rect_take_top(&rect, 30, 7);
		char value[64];

		pattern_spec_value(spec, i, value, sizeof(value));
		if (option->kind == OPTION_FILE)
			widget_field(ui, row, NULL, gui->texts[TEXT_PICTURE], "a PNG file's name",
				     (struct binding){ load_picture, state->chosen, 'p' });
		else
			widget_stepper(
				ui, row, option->key, value,
				(struct binding){ step_option, 4 * (int32_t)i + 1,
						  g_str_equal(option->key, "marks") ? 'm' : 0 });
	}
}

static void draw(struct gui *gui, struct rect rect)
{
	const struct patterns *state = gui->states[VIEW_PATTERNS];
	struct ui *ui = &gui->ui;

	draw_gallery(
		gui,
		rect_inset(widget_card(ui, rect_take_left(&rect, rect.width * 0.46, UI_GAP), NULL),
			   -6, -4));

	struct rect below = rect_take_bottom(&rect, 210, UI_GAP);

	if (!state->frame)
		return;
	draw_preview(gui, widget_card(ui, rect, NULL));
	draw_options(gui,
		     widget_card(ui, rect_take_left(&below, below.width / 2, UI_GAP), "Options"));
	draw_lens(gui, widget_card(ui, below, "Magnifier"));
}

static void prepare(struct gui *gui)
{
	struct patterns *state = gui->states[VIEW_PATTERNS];
	const struct profile *profile = &gui->bench->profile;

	if (g_str_equal(state->panel, profile->name))
		return;
	g_strlcpy(state->panel, profile->name, sizeof(state->panel));
	for (state->count = 0; state->count < MOST_PATTERNS && pattern_at((size_t)state->count);
	     state->count++)
		pattern_spec_init(&state->specs[state->count], pattern_at((size_t)state->count),
				  &profile->geometry);
	g_string_truncate(gui->texts[TEXT_PICTURE], 0);
	picture_destroy(state->frame);
	state->frame = picture_create(profile->typical.h.active, profile->typical.v.active,
				      &(struct error){ 0 });
	state->x = profile->typical.h.active / 2;
	state->y = profile->typical.v.active / 2;
	render(gui);
}

/* A panel of its own must show what the preview does, unless it is at work or switched off. */
static void enter(struct gui *gui)
{
	prepare(gui);
	if (!gui->flow && gui->bench->stage.lit)
		send(gui);
}

/* The preview stands still beside a panel of its own, which would miss frames for each drawing. */
static void tick(struct gui *gui)
{
	struct patterns *state = gui->states[VIEW_PATTERNS];
	const struct pattern_spec *spec = &state->specs[state->chosen];
	const struct geometry *geometry = &gui->bench->stage.geometry;

	if (gui->view != VIEW_PATTERNS || gui->showing_pattern || !spec->pattern->phase ||
	    gui->output == OUTPUT_KMS || gui->output == OUTPUT_MONITOR)
		return;
	state->number = (uint64_t)((gui->now_ns - state->chosen_ns) / ANIMATION_NS) *
			geometry->refresh_millihz / 8000;
	if (state->phase == pattern_phase(spec, geometry, state->number))
		return;
	state->phase = pattern_phase(spec, geometry, state->number);
	render(gui);
	gui->ui.dirty = true;
}

static void finish(struct gui *gui)
{
	const struct patterns *state = gui->states[VIEW_PATTERNS];

	picture_destroy(state->frame);
	picture_destroy(state->picture);
}

const struct view view_patterns = {
	"Patterns",
	"Arrows choose.  + and \u2212 change the level, and Tab reaches the options.  A click or W "
	"A S D moves the magnifier; capitals move it faster.",
	sizeof(struct patterns),
	draw,
	.enter = enter,
	.tick = tick,
	.finish = finish,
};

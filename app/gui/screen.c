#include <string.h>

#include "app/bench/mode_check.h"
#include "app/gui/shell.h"
#include "app/inspection/demo.h"
#include "app/panel/modeline.h"

#define CURSOR 18

/* The window opens on the first monitor, unless that is the panel. */
static struct display_options window_of(const struct gui *gui)
{
	return (struct display_options){ BACKEND_WINDOW, .whole_window = true,
					 .monitor = gui->options.bench.display.monitor == 1 ? 2 : 0,
					 .width = gui->options.width,
					 .height = gui->options.height };
}

static bool open_own_screen(struct gui *gui, struct error *error)
{
	const struct display_options options = window_of(gui);
	const struct geometry any = geometry_default(8, 1, 1);
	struct display *display = display_create(&options, error);

	if (display)
		stage_init(&gui->own_screen, display, &any);
	return display;
}

static void close_own_screen(struct gui *gui)
{
	stage_finish(&gui->own_screen);
	g_clear_pointer(&gui->own_screen.display, display_destroy);
}

static bool open_bench(struct gui *gui, enum output output, bool has_desktop, struct error *error)
{
	struct bench_options options = gui->options.bench;
	struct timing fallback;

	modeline_parse(MODELINE_FULL_HD, &fallback, error);
	options.fallback = &fallback;
	options.serial = NULL;
	if (gui->bench)
		options.panel = NULL; /* another may have been chosen since */
	options.display.backend = output == OUTPUT_SIMULATED		 ? BACKEND_HEADLESS
				  : output == OUTPUT_KMS || !has_desktop ? BACKEND_KMS
									 : BACKEND_WINDOW;
	options.display.fullscreen = output == OUTPUT_MONITOR;
	options.display.monitor = options.display.monitor ? options.display.monitor : 2;
	options.display.pointer = true;
	options.display.keyboard = !has_desktop;
	if (output == OUTPUT_SHARED && has_desktop)
		options.display = window_of(gui);
	gui->bench = bench_create(&options, error);
	if (!gui->bench)
		return false;
	gui->bench->options.fallback = NULL;
	gui->output = output;
	return output != OUTPUT_SIMULATED || demo_prepare(gui->bench, error);
}

bool screen_light_output(struct gui *gui)
{
	const struct timing native = bench_native_timing(gui->bench);
	struct error error;

	if (gui->bench->stage.lit || mode_check_return_to(gui->bench, &native, &error))
		return true;
	gui_say(gui, NOTICE_WARNING, "%s", error.text);
	return false;
}

static void light(struct gui *gui)
{
	const struct timing native = bench_native_timing(gui->bench);
	struct timing any;
	struct error never;

	if (gui->output == OUTPUT_SHARED)
		close_own_screen(gui);
	gui->screen = gui->output == OUTPUT_SHARED ? &gui->bench->stage : &gui->own_screen;
	modeline_parse(MODELINE_FULL_HD, &any, &never);
	if (gui->output != OUTPUT_SHARED)
		stage_set_timing(gui->screen, &any, &never);
	if (display_is_emulated(gui->bench->display))
		screen_light_output(gui);
	else
		job_start(gui, mode_check_create(gui->bench, &native, NULL, false), NULL);
	gui->ui.dirty = true;
}

/* With a desktop, `auto` takes a free card where there is one, and else shares the window. */
bool screen_open(struct gui *gui, struct error *error)
{
	const struct bench_options *options = &gui->options.bench;
	const enum backend backend = options->display.backend;
	struct error no_window;
	const bool has_desktop = open_own_screen(gui, &no_window);
	const enum output output = options->simulated		 ? OUTPUT_SIMULATED
				   : !has_desktop		 ? OUTPUT_SHARED
				   : options->display.fullscreen ? OUTPUT_MONITOR
				   : backend == BACKEND_WINDOW	 ? OUTPUT_SHARED
								 : OUTPUT_KMS;

	if (backend == BACKEND_HEADLESS)
		return error_input(
			error, "the graphical bench needs a screen\nLeave out --backend headless.");
	if (!has_desktop && no_window.status == STATUS_BAD_INPUT)
		return error_input(error, "the views need another monitor than the panel\nLeave "
					  "out --monitor, and they share it.");
	if (!has_desktop &&
	    (options->simulated || backend == BACKEND_WINDOW || options->display.fullscreen))
		return error_untested(error, "%.*s\nRun it on a desktop.",
				      (int)strcspn(no_window.text, "\n"), no_window.text);
	if (!open_bench(gui, output, has_desktop, error)) {
		if (!has_desktop && error->status == STATUS_UNTESTED)
			return error_at(error, "there is no desktop, and ");
		if (output != OUTPUT_KMS || backend == BACKEND_KMS ||
		    error->status != STATUS_UNTESTED ||
		    !open_bench(gui, OUTPUT_SHARED, true, error))
			return false;
	}
	light(gui);
	return true;
}

static void close_bench(struct gui *gui)
{
	job_stop(gui, 0);
	g_clear_pointer(&gui->mode, json_decref);
	g_clear_pointer(&gui->bench, bench_destroy);
}

void screen_close(struct gui *gui)
{
	close_bench(gui);
	close_own_screen(gui);
}

/* The new output is opened first, so that a failure changes nothing. */
void screen_choose_output(struct gui *gui, int32_t output)
{
	struct bench *before = gui->bench;
	struct error error;

	if (gui->output == (enum output)output || !job_make_way(gui))
		return;
	if ((!gui->own_screen.display && !open_own_screen(gui, &error)) ||
	    !open_bench(gui, (enum output)output, true, &error)) {
		gui->bench = before;
		if (gui->output == OUTPUT_SHARED)
			close_own_screen(gui);
		gui_say(gui, NOTICE_WARNING, "%s", error.text);
		return;
	}
	if (before->profile.path[0] && gui->bench->identity.match != MATCH_EXACT) {
		gui->notice[0] = '\0';
		bench_set_profile(gui->bench, &before->profile);
	}
	bench_destroy(before);
	g_clear_pointer(&gui->mode, json_decref);
	gui_forget(gui);
	light(gui);
	gui_go(gui, (int32_t)gui->view);
}

void screen_show_pattern(struct gui *gui, int32_t on)
{
	struct display *display = gui->screen->display;

	if (gui->showing_pattern == (on != 0))
		return;
	ui_rest(&gui->ui);
	gui->showing_pattern = on;
	gui->prompt_until_ns = gui->now_ns + PROMPT_NS;
	if (on)
		gui->was_fullscreen = display->fullscreen;
	if (display->ops->set_fullscreen)
		display->ops->set_fullscreen(display, on || gui->was_fullscreen);
	if (!on && (gui->output != OUTPUT_SHARED || !gui->flow))
		stage_show(gui->screen, &(struct pattern_spec){ .pattern = pattern_at(0) },
			   &(struct error){ 0 });
	screen_draw(gui);
}

bool screen_is_on_desktop(const struct gui *gui)
{
	return gui->screen->display->backend == BACKEND_WINDOW;
}

/* A task bar or a screen reader then has the question too. */
static void write_title(const struct gui *gui)
{
	struct display *display = gui->screen->display;
	const struct workflow *flow = job_is_in(gui, gui->view) ? gui->flow : NULL;
	const bool asks = flow && (flow->offers || flow->wants_text);
	g_autofree char *title =
		g_strconcat(flow && flow->title[0] ? flow->title : views[gui->view]->name,
			    asks ? ": " : "", asks ? flow->prompt : "", " - panelbench", NULL);

	if (display->ops->set_title)
		display->ops->set_title(display, title);
}

/* KMS has no pointer of its own. */
static void draw_cursor(const struct gui *gui, const struct canvas *canvas)
{
	const int32_t x = (int32_t)gui->ui.pointer_x;
	const int32_t y = (int32_t)gui->ui.pointer_y;

	for (int32_t row = 0; row < CURSOR; row++) {
		const int32_t width = row < CURSOR * 3 / 4 ? row + 1 : 3 * (CURSOR - row);

		canvas_fill(canvas, (struct box){ x - 1, y + row, width + 2, 2 }, COLOUR_BLACK);
		canvas_fill(canvas, (struct box){ x, y + row, width, 1 }, COLOUR_WHITE);
	}
}

static void draw_overlay(const void *context, const struct canvas *canvas)
{
	const struct gui *gui = context;
	struct canvas part = gui->ui.picture->canvas;

	part.pixels = canvas_row(&part, gui->covered.y);
	part.height = gui->covered.height;
	canvas_paste(canvas, &part, 0, gui->covered.y);
	if (gui->screen->display->backend == BACKEND_KMS &&
	    gui->ui.pointer_x + gui->ui.pointer_y > 0)
		draw_cursor(gui, canvas);
}

void screen_draw(struct gui *gui)
{
	struct display *display = gui->screen->display;
	const struct canvas canvas = display->ops->canvas(display, 0);
	const bool visible =
		!gui->showing_pattern ||
		((gui->prompting || gui->prompt_until_ns || gui->texts[TEXT_ANSWER]->len) &&
		 !gui->screen->measuring_light);
	struct ui *ui = &gui->ui;
	struct rect taken = { 0 };

	if (!gui->screen->lit || !ui_begin(ui, canvas.width, canvas.height, display->scale))
		return;
	if (gui->showing_pattern)
		taken = frame_draw_bar(gui);
	else
		frame_draw(gui);
	ui_end(ui);
	gui->covered = (struct box){ 0, 0, canvas.width, visible ? canvas.height : 0 };
	if (gui->showing_pattern && visible) {
		gui->covered.y = CLAMP((int32_t)ceil(taken.y * ui->scale), 0, canvas.height - 1);
		gui->covered.height =
			MIN((int32_t)(taken.height * ui->scale), canvas.height - gui->covered.y);
	}
	stage_set_overlay(gui->screen, LAYER_PROMPT,
			  (struct overlay){ visible ? draw_overlay : NULL, gui });
	if (display->ops->show_pointer)
		display->ops->show_pointer(display, visible);
	write_title(gui);
}

static void point_at_panel(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	struct display *display = gui->bench->display;
	const struct canvas canvas = display->ops->canvas(display, 0);
	const struct event event = { gui->ui.event->type, .x = gui->ui.across * canvas.width,
				     .y = gui->ui.down * canvas.height };

	if (gui->flow)
		workflow_send(gui->flow,
			      &(struct cue){ CUE_POINTER, gui->now_ns, .event = &event });
}

void screen_preview(struct gui *gui, struct rect rect, bool clickable)
{
	const struct stage *stage = &gui->bench->stage;
	const struct timing *size = &gui->bench->profile.typical;
	const struct rect panel =
		rect_fit(rect_inset(rect, 1, 1), (double)size->h.active / size->v.active);
	const struct ink *ink = &gui->ui.ink;
	struct stage bare = *stage;

	ink_frame(ink, rect_inset(panel, -1.5, -1.5), 0, 1, ink->theme->line);
	if (!stage->lit) {
		ink_label(ink, panel.x + panel.width / 2, panel.y + panel.height / 2, ALIGN_CENTRE,
			  ink->theme->faint, "The output is off");
		return;
	}

	const struct canvas canvas = ink_canvas(ink, panel);

	bare.overlays[LAYER_PROMPT].draw = NULL;
	stage_draw(&bare, 0, &canvas);
	if (clickable)
		ui_control(&gui->ui, panel, CONTROL_DRAGGED,
			   (struct binding){ point_at_panel, 0, 0 });
}

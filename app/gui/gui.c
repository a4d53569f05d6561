#include <stdarg.h>
#include <string.h>

#include "app/bench/keying.h"
#include "app/gui/shell.h"
#include "app/inspection/demo.h"

#define IDLE_MS 250
#define BUSY_MS 20
#define TWO_SCREENS_MS 5 /* one display's events cannot wake a wait on the other */

const struct view *const views[VIEW_COUNT] = { &view_panel,   &view_patterns, &view_timing,
					       &view_measure, &view_inspect,  &view_records };

void gui_say(struct gui *gui, enum notice notice, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_vsnprintf(gui->notice, sizeof(gui->notice), format, arguments);
	va_end(arguments);
	gui->notice[0] = g_ascii_toupper(gui->notice[0]);
	gui->notice_kind = notice;
	gui->ui.dirty = true;
}

static void hear(void *gui, enum notice notice, const char *text)
{
	gui_say(gui, notice, "%s", text);
}

void gui_go(struct gui *gui, int32_t view)
{
	ui_rest(&gui->ui);
	if (gui->view != (enum view_id)view)
		gui->notice[0] = '\0';
	gui->view = (enum view_id)view;
	if (views[view]->enter)
		views[view]->enter(gui);
}

bool gui_has_panel(const struct gui *gui)
{
	return gui->bench->profile.path[0] || gui->bench->identity.readable;
}

void gui_forget(struct gui *gui)
{
	for (enum view_id view = 0; view < VIEW_COUNT; view++) {
		g_clear_pointer(&gui->results[view], json_decref);
		if (views[view]->forget)
			views[view]->forget(gui);
	}
}

void gui_nothing(G_GNUC_UNUSED struct gui *gui, G_GNUC_UNUSED int32_t value)
{
}

void gui_close(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	gui->closed = true;
}

static void preset_texts(struct gui *gui)
{
	const struct gui_options *options = &gui->options;
	const bool demo = options->bench.simulated;
	const char *meter = demo ? DEMO_METER : options->meter ? options->meter : "manual";
	const size_t kind = strcspn(meter, ":");

	for (enum text_id text = 0; text < TEXT_COUNT; text++)
		gui->texts[text] = g_string_new(NULL);
	g_string_append_len(gui->texts[TEXT_METER], meter, (gssize)kind);
	g_string_assign(gui->texts[TEXT_PORT], meter + kind + (meter[kind] == ':'));
	g_string_assign(gui->texts[TEXT_PLAN], demo	       ? DEMO_PLAN
					       : options->plan ? options->plan
							       : "quick");
	g_string_assign(gui->texts[TEXT_LOT], demo ? DEMO_LOT : options->lot ? options->lot : "");
	g_string_assign(gui->texts[TEXT_SERIAL], demo			 ? DEMO_SERIAL
						 : options->bench.serial ? options->bench.serial
									 : "");
}

struct gui *gui_create(const struct gui_options *options, struct error *error)
{
	g_autoptr(Gui) gui = g_new0(struct gui, 1);
	g_autoptr(GDateTime) now = g_date_time_new_now_utc();
	g_autofree char *started = g_date_time_format(now, "%Y-%m-%dT%H:%M:%S.%f");

	gui->options = *options;
	gui->options.bench.listener = (struct listener){ hear, gui };
	gui->now_ns = event_clock_ns();
	g_strlcpy(gui->started, started, sizeof(gui->started));
	ui_init(&gui->ui, gui);
	preset_texts(gui);
	for (enum view_id view = 0; view < VIEW_COUNT; view++)
		gui->states[view] = g_malloc0(views[view]->size);
	if (!screen_open(gui, error))
		return NULL;
	gui_go(gui, options->bench.simulated || options->plan || options->lot ? VIEW_INSPECT
									      : VIEW_PANEL);
	return g_steal_pointer(&gui);
}

void gui_destroy(struct gui *gui)
{
	if (!gui)
		return;
	screen_close(gui);
	for (enum view_id view = 0; view < VIEW_COUNT; view++) {
		if (views[view]->finish)
			views[view]->finish(gui);
		json_decref(gui->results[view]);
		g_free(gui->states[view]);
	}
	for (enum text_id text = 0; text < TEXT_COUNT; text++)
		g_string_free(gui->texts[text], TRUE);
	ui_finish(&gui->ui);
	g_free(gui->folder);

	g_free(gui);
}

void gui_rescue(void *context)
{
	const struct gui *gui = context;

	if (gui->bench && gui->bench->display->ops->rescue)
		gui->bench->display->ops->rescue(gui->bench->display);
}

/* An operator who types or asks for the prompt has read the meter. */
static void reveal_prompt(struct gui *gui)
{
	if (gui->flow && gui->flow->wants_text)
		stage_set_measuring_light(&gui->bench->stage, false);
	gui->prompt_until_ns = gui->now_ns + PROMPT_NS;
	gui->ui.dirty = true;
}

static void handle_key(struct gui *gui, const struct event *event)
{
	struct ui *ui = &gui->ui;
	const uint32_t key = event->key;
	const bool to_flow = job_is_in(gui, gui->view) && !ui->editing.text && key != KEY_TAB &&
			     !(key == KEY_ENTER && ui->focused >= 0);

	if (gui->showing_pattern && (key == KEY_TAB || key == KEY_F1)) {
		gui->prompting = !gui->prompting;
		reveal_prompt(gui);
		gui->prompt_until_ns = 0;
	} else if (to_flow &&
		   keying_press(gui->flow, gui->texts[TEXT_ANSWER], event, gui->now_ns)) {
		ui->focused = -1;
		ui->dirty = true;
		if (gui->texts[TEXT_ANSWER]->len)
			reveal_prompt(gui);
		if (key == ' ' && !gui->texts[TEXT_ANSWER]->len)
			gui->notice[0] = '\0';
	} else {
		ui_handle(ui, event);
	}
}

void gui_press(struct gui *gui, int32_t key)
{
	gui->ui.focused = -1;
	handle_key(gui, &(struct event){ EVENT_KEY, .key = (uint32_t)key });
}

static void handle_drop(struct gui *gui, const char *path)
{
	const json_t *unit = json_object_get(gui->results[VIEW_INSPECT], "unit");

	if (job_is_in(gui, VIEW_INSPECT) && gui->flow->wants_text && !gui->flow->is_idle && unit) {
		g_string_assign(gui->texts[TEXT_ANSWER], path);
		gui->ui.dirty = true;
	} else if (!gui->showing_pattern) {
		gui_go(gui, VIEW_MEASURE);
		g_string_assign(gui->texts[TEXT_TRACE], path);
		view_measure_take_trace(gui, 0);
	}
}

/* Over a pattern, the pointer is the workflow's, but for the bar. */
static void handle_pointer(struct gui *gui, const struct event *event)
{
	const struct box *bar = &gui->covered;
	const bool on_bar =
		bar->height > 0 && event->y >= bar->y && event->y < bar->y + bar->height;
	const bool wanted = gui->flow && gui->flow->wants_pointer && gui->output == OUTPUT_SHARED;

	if (event->type != EVENT_WHEEL) {
		gui->ui.pointer_x = event->x;
		gui->ui.pointer_y = event->y;
		gui->ui.dirty |= gui->screen->display->backend == BACKEND_KMS;
	}
	if (!gui->showing_pattern || on_bar || event->type == EVENT_WHEEL)
		ui_handle(&gui->ui, event);
	else if (wanted)
		workflow_send(gui->flow, &(struct cue){ CUE_POINTER, gui->now_ns, .event = event });
	if (gui->showing_pattern &&
	    (event->type == EVENT_POINTER_DOWN || !gui->screen->measuring_light))
		reveal_prompt(gui);
}

static void handle(struct gui *gui, const struct event *event, bool from_screen)
{
	const bool is_touch = event->type >= EVENT_TOUCH_DOWN && event->type <= EVENT_TOUCH_UP;
	const bool on_panel = !from_screen || gui->showing_pattern;
	const bool typing =
		event->type == EVENT_KEY && event->key > ' ' && event->key < KEY_LEFT &&
		(gui->ui.editing.text || (job_is_in(gui, gui->view) && gui->flow->wants_text));
	const bool acts =
		!typing && (event->type == EVENT_KEY || event->type == EVENT_POINTER_DOWN);
	/* On a card of its own, libinput reports the mouse that is working this window. */
	const bool points_at_panel = is_touch || (!from_screen && gui->output != OUTPUT_KMS);

	/* The controls must be those of the present state. */
	if (acts && gui->ui.dirty)
		screen_draw(gui);
	if (event->type == EVENT_CLOSE)
		gui->closed = true;
	else if (event->type == EVENT_RESIZED)
		gui->ui.dirty = true;
	else if (event->type == EVENT_KEY)
		handle_key(gui, event);
	else if (event->type == EVENT_DROP)
		handle_drop(gui, event->text);
	else if (gui->flow && on_panel && event->type <= EVENT_TOUCH_UP && points_at_panel)
		workflow_send(gui->flow, &(struct cue){ CUE_POINTER, gui->now_ns, .event = event });
	else if (from_screen && event->type <= EVENT_WHEEL)
		handle_pointer(gui, event);
	/* A scanner's next key may be here already, and is for the next question. */
	if (acts && !gui->closed)
		job_advance(gui);
}

/* An action may close the displays and open others, so they are looked up for each event. */
static void read_events(struct gui *gui)
{
	struct event event;

	while (!gui->closed && bench_poll(gui->bench, gui->now_ns, &event))
		handle(gui, &event, gui->output == OUTPUT_SHARED);
	while (!gui->closed && gui->output != OUTPUT_SHARED &&
	       gui->screen->display->ops->poll(gui->screen->display, gui->now_ns, &event)) {
		stage_handle(gui->screen, &event, gui->now_ns);
		if (event.type != EVENT_FRAME)
			handle(gui, &event, true);
	}
}

/* While there is work, a panel of its own sets the pace, so that no flip of it is late. */
static void wait_for_events(const struct gui *gui)
{
	const bool busy = gui->flow || gui->ui.dirty;
	const bool paced = gui->bench->stage.in_flight ||
			   (gui->output == OUTPUT_KMS && (busy || gui->screen->in_flight));
	struct display *display = paced ? gui->bench->display : gui->screen->display;

	display->ops->wait(display, -1,
			   display != gui->screen->display ? TWO_SCREENS_MS
			   : busy			   ? BUSY_MS
							   : IDLE_MS);
}

bool gui_turn(struct gui *gui, struct error *error)
{
	gui->now_ns = event_clock_ns();
	read_events(gui);
	*error = gui->error;
	if (gui->closed)
		return false;
	job_advance(gui);
	for (enum view_id view = 0; view < VIEW_COUNT; view++)
		if (views[view]->tick)
			views[view]->tick(gui);
	if (gui->prompt_until_ns && gui->now_ns > gui->prompt_until_ns) {
		gui->prompt_until_ns = 0;
		gui->ui.dirty |= gui->showing_pattern;
	}
	if (gui->ui.dirty && !gui->screen->in_flight)
		screen_draw(gui);
	stage_advance(gui->screen, gui->now_ns);
	wait_for_events(gui);
	return true;
}

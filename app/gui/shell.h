/* What the views share. Private to this folder. */
#pragma once

#include "app/gui/gui.h"
#include "app/gui/widgets.h"
#include "app/meters/meter.h"

#define PROMPT_NS (4 * NS_PER_S) /* for which a bar stays over a pattern */

enum view_id {
	VIEW_PANEL,
	VIEW_PATTERNS,
	VIEW_TIMING,
	VIEW_MEASURE,
	VIEW_INSPECT,
	VIEW_RECORDS,
	VIEW_COUNT,
};

/* Each view keeps `size` bytes of state, which start as zeroes. Its functions may be NULL but draw.
 */
struct view {
	const char *name, *keys;
	size_t size;
	void (*draw)(struct gui *gui, struct rect rect);
	void (*enter)(struct gui *gui); /* on coming into sight, and after a change of panel */
	void (*tick)(struct gui *gui);
	void (*finish)(struct gui *gui);
	void (*forget)(struct gui *gui); /* what it shows of a panel that is no longer the one */
};

extern const struct view view_panel, view_patterns, view_timing, view_measure, view_inspect,
	view_records;
extern const struct view *const views[VIEW_COUNT];

/* Where the patterns go. */
enum output {
	OUTPUT_SHARED,	  /* the screen of the views */
	OUTPUT_MONITOR,	  /* a second monitor, full screen */
	OUTPUT_KMS,	  /* a card that the desktop does not hold */
	OUTPUT_SIMULATED, /* the demo's panel, which only a preview shows */
};

/* The texts that the operator types. */
enum text_id {
	TEXT_SERIAL,
	TEXT_METER,
	TEXT_PORT,
	TEXT_TRACE,
	TEXT_PLAN,
	TEXT_LOT,
	TEXT_LOT_SIZE,
	TEXT_SUPPLIER,
	TEXT_ORDER,
	TEXT_PICTURE,
	TEXT_CLOCK,
	TEXT_HTOTAL,
	TEXT_VTOTAL,
	TEXT_FILTER,
	TEXT_ANSWER, /* to the workflow's question */
	TEXT_COUNT,
};

struct gui {
	struct gui_options options;
	struct bench *bench;
	enum output output;
	struct ui ui;
	GString *texts[TEXT_COUNT];

	/* The views are an overlay on this stage: the bench's own, where the screen is shared. */
	struct stage *screen;
	struct stage own_screen;
	bool showing_pattern; /* the views have made way */
	bool was_fullscreen, prompting, keypad, bar_on_top;
	int64_t prompt_until_ns;
	struct box covered; /* the part of the screen that the drawing takes */

	enum view_id view;
	void *states[VIEW_COUNT];

	/* One workflow runs at a time. Its result stays with the view that started it. */
	struct workflow *flow;
	enum view_id owner;
	bool flow_needs_panel; /* though it does not say so */
	json_t *results[VIEW_COUNT];
	struct meter *meter;
	json_t *mode; /* the newest check of the timing in use, or NULL */
	char shown[800];
	uint64_t previewed;
	uint32_t uncover;

	char notice[600];
	enum notice notice_kind;
	char *folder; /* where reports go */
	char started[32];
	int64_t now_ns;
	bool closed;
	struct error error; /* what closed it */
};

/* gui.c */
void gui_say(struct gui *gui, enum notice notice, const char *format, ...) G_GNUC_PRINTF(3, 4);
void gui_go(struct gui *gui, int32_t view);
void gui_nothing(struct gui *gui, int32_t value);
void gui_close(struct gui *gui, int32_t unused);

/* Whether a profile is chosen, or an EDID stands in for one. */
bool gui_has_panel(const struct gui *gui);

/* After a change of panel or output: no view may go on showing a result of the last. */
void gui_forget(struct gui *gui);

/* Takes a key as if it had been pressed. */
void gui_press(struct gui *gui, int32_t key);

/* screen.c */
bool screen_open(struct gui *gui, struct error *error);
void screen_close(struct gui *gui);
void screen_choose_output(struct gui *gui, int32_t output);
void screen_draw(struct gui *gui);

/* Puts the bench's pattern on the whole screen in place of the views, or brings them back. */
void screen_show_pattern(struct gui *gui, int32_t on);

/* Sets the panel's own timing, unless something is lit. */
bool screen_light_output(struct gui *gui);

bool screen_is_on_desktop(const struct gui *gui);

/* What the panel shows, in small. With `clickable`, the pointer goes to the workflow. */
void screen_preview(struct gui *gui, struct rect rect, bool clickable);

/* job.c */

/* False, with a notice, while a workflow is at work. One that only waits for a serial is ended. */
bool job_make_way(struct gui *gui);

/* For the present view. Takes `flow`; NULL shows `error`. */
void job_start(struct gui *gui, struct workflow *flow, const struct error *error);
void job_stop(struct gui *gui, int32_t unused);
void job_advance(struct gui *gui);
bool job_is_in(const struct gui *gui, enum view_id view);

/* Connects to the meter that the operator has chosen. NULL with a notice. */
struct meter *job_open_meter(struct gui *gui);

/* prompt.c */

/* The workflow's question, its text box and its offers. Returns the height that it needs. */
double prompt_draw(struct gui *gui, struct rect rect);
double prompt_height(struct gui *gui, double width);

/* A card cut off the top of `rect`, which grows to hold this view's question. */
struct rect prompt_take_card(struct gui *gui, struct rect *rect, double least);
void prompt_draw_keypad(struct gui *gui, struct rect rect);

/* frame.c */
void frame_draw(struct gui *gui);

/* Over a pattern. Returns the room that it took. */
struct rect frame_draw_bar(struct gui *gui);

/* export.c: the PDF of a unit, measurement, trace, lot or sweep record. */
void export_record(struct gui *gui, const json_t *record, bool and_open);

/* The buttons that export and open it, cut off the left of `row`. The action gets `and_open`. */
void export_draw_buttons(struct gui *gui, struct rect *row, enum emphasis emphasis, action *act,
			 uint32_t export_key, uint32_t open_key);

/* view_patterns.c: the buttons that go with a pattern on the whole screen. */
void view_patterns_draw_keys(struct gui *gui, struct rect *row);

/* view_measure.c */
void view_measure_draw_meter(struct gui *gui, struct rect *rect);
void view_measure_take_trace(struct gui *gui, int32_t unused);

#include <string.h>

#include "app/gui/lot_card.h"
#include "app/gui/shell.h"
#include "app/inspection/lot.h"
#include "app/report/charts.h"
#include "app/report/page.h"

#define NEWEST 500
#define ROW_HEIGHT 30

static const struct {
	const char *kind, *label;
	uint32_t key;
} kinds[] = { { "unit", "Units", 'u' },		{ "lot", "Lots", 'l' },
	      { "measurement", "Optics", 'm' }, { "trace", "Traces", 't' },
	      { "sweep", "Sweeps", 's' },	{ "mode", "Modes", 'd' } };

struct records_view {
	int32_t kind, chosen, first, room;
	json_t *rows;	/* only what the list shows of each */
	json_t *record; /* the chosen one, whole */
	char *filter;	/* that the rows were found with */
};

static void choose(struct gui *gui, int32_t index)
{
	struct records_view *state = gui->states[VIEW_RECORDS];
	const int32_t count = (int32_t)json_array_size(state->rows);
	struct error error;

	state->chosen = CLAMP(index, 0, MAX(count - 1, 0));
	g_clear_pointer(&state->record, json_decref);
	if (count && !records_newest(gui->bench->records,
				     (struct query){ .id = document_get_text(
							     json_array_get(state->rows,
									    (size_t)state->chosen),
							     "id") },
				     &state->record, &error))
		gui_say(gui, NOTICE_WARNING, "%s", error.text);
	if (document_is(state->record, "kind", "lot"))
		json_object_update_new(state->record,
				       lot_status(gui->bench->records, state->record, &error));
}

static bool collect(json_t *record, void *context)
{
	const struct records_view *state = context;
	json_auto_t *row = json_object();
	g_autoptr(GString) words = g_string_new(NULL);

	for (const char *const *key = (const char *const[]){ "time", "serial", "lot", "panel",
							     "verdict", "supplier", NULL };
	     *key; key++) {
		json_object_set(row, *key, json_object_get(record, *key));
		g_string_append_printf(words, "%s ", document_get_text(record, *key));
	}
	json_object_set(row, "id", json_object_get(record, "id"));
	if (document_is(record, "kind", "lot"))
		json_object_set(row, "terms", record);

	g_autofree char *folded = g_utf8_casefold(words->str, -1);
	g_autofree char *wanted = g_utf8_casefold(state->filter, -1);

	if (strstr(folded, wanted))
		json_array_insert(state->rows, 0, row);
	return true;
}

/* The filter searches the newest records; a whole serial or lot is found however old it is. */
static void search(struct gui *gui, int32_t kind)
{
	struct records_view *state = gui->states[VIEW_RECORDS];
	const char *filter = gui->texts[TEXT_FILTER]->str;
	const struct query queries[] = {
		{ .kind = kinds[kind].kind, .serial = filter, .newest = NEWEST },
		{ .kind = kinds[kind].kind, .lot = filter, .newest = NEWEST },
		{ .kind = kinds[kind].kind, .newest = NEWEST }
	};
	struct error error;

	json_decref(state->rows);
	g_free(state->filter);
	state->rows = json_array();
	state->filter = g_strdup(filter);
	state->kind = kind;
	for (size_t i = 0; i < G_N_ELEMENTS(queries) && !json_array_size(state->rows); i++)
		if (!records_each(gui->bench->records, &queries[i], collect, state, &error))
			gui_say(gui, NOTICE_WARNING, "%s", error.text);
	choose(gui, 0);
	gui->ui.dirty = true;
}

static void export_chosen(struct gui *gui, int32_t and_open)
{
	export_record(gui, ((const struct records_view *)gui->states[VIEW_RECORDS])->record,
		      and_open);
}

static void scroll(struct gui *gui, G_GNUC_UNUSED int32_t unused)
{
	const struct records_view *state = gui->states[VIEW_RECORDS];

	choose(gui, (int32_t)(gui->ui.down * (double)json_array_size(state->rows)));
}

/* A lot's decision takes all its units to work out, so that waits until its row is in sight. */
static const char *verdict_of_row(const struct gui *gui, json_t *row)
{
	if (json_object_get(row, "terms")) {
		json_auto_t *status = lot_status(gui->bench->records, json_object_get(row, "terms"),
						 &(struct error){ 0 });

		json_object_set(row, "verdict", json_object_get(status, "decision"));
		json_object_del(row, "terms");
	}
	return document_get_text(row, "verdict");
}

static void draw_row(struct ui *ui, struct rect row, const char *const *cells, bool is_head)
{
	static const double shares[] = { 0.235, 0.235, 0.15, 0.2 };
	const double width = row.width;

	for (size_t i = 0; i < G_N_ELEMENTS(shares); i++)
		ink_text(&ui->ink, rect_take_left(&row, width * shares[i] - 6, 6),
			 widget_type(ui, is_head ? UI_SMALL : UI_TEXT - 1, is_head || i == 0), "%s",
			 cells[i]);
	if (is_head)
		ink_text(&ui->ink, row, widget_type(ui, UI_SMALL, true), "%s", cells[4]);
	else
		ink_verdict(&ui->ink, rect_inset(row, -2, 0), UI_SMALL, cells[4]);
}

static void draw_list(struct gui *gui, struct rect rect)
{
	struct records_view *state = gui->states[VIEW_RECORDS];
	const int32_t count = (int32_t)json_array_size(state->rows);
	struct ui *ui = &gui->ui;

	draw_row(ui, rect_inset(rect_take_top(&rect, 24, 2), 10, 0),
		 (const char *const[]){ "Time, UTC", "Serial", "Lot", "Panel", "Verdict" }, true);
	state->room = MAX(1, (int32_t)(rect.height / ROW_HEIGHT));
	state->first = MAX(CLAMP(state->first, state->chosen - state->room + 1, state->chosen), 0);
	if (count > state->room) {
		ui_control(ui, (struct rect){ rect.x + rect.width, rect.y, UI_PAD, rect.height },
			   CONTROL_DRAGGED, (struct binding){ scroll, 0, 0 });
		ink_fill(&ui->ink,
			 (struct rect){ rect.x + rect.width + 5,
					rect.y + rect.height * state->first / count, 4,
					fmax(rect.height * state->room / count, 8) },
			 2, ui->ink.theme->faint);
	}
	if (!count)
		widget_placeholder(ui, rect,
				   *state->filter ? "Nothing matches the filter."
						  : "Nothing of this kind is recorded yet.");
	for (int32_t i = state->first; i < MIN(state->first + state->room, count); i++) {
		json_t *row = json_array_get(state->rows, (size_t)i);
		struct short_text time = page_time(document_get_text(row, "time"));

		time.text[strlen("2026-03-01 14:30")] = '\0';
		draw_row(ui,
			 widget_row(ui, rect_take_top(&rect, ROW_HEIGHT, 0), i == state->chosen,
				    (struct binding){ choose, i, 0 }),
			 (const char *const[]){ time.text, document_get_text(row, "serial"),
						document_get_text(row, "lot"),
						document_get_text(row, "panel"),
						verdict_of_row(gui, row) },
			 false);
	}
	ui_key(ui, KEY_UP, choose, state->chosen - 1);
	ui_key(ui, KEY_DOWN, choose, state->chosen + 1);
	ui_key(ui, KEY_PAGE_UP, choose, state->chosen - state->room / 3);
	ui_key(ui, KEY_PAGE_DOWN, choose, state->chosen + state->room / 3);
}

static void draw_record(struct gui *gui, struct rect rect, const json_t *record)
{
	struct ui *ui = &gui->ui;
	struct rect row = rect_take_bottom(&rect, UI_ROW, UI_GAP);
	const double hz = document_get_number(record, "measured_hz");

	if (!record) {
		widget_placeholder(ui, rect, "The chosen record shows here.");
		return;
	}
	export_draw_buttons(gui, &row, EMPHASIS_MAIN, export_chosen, 'e', 'o');
	widget_prose(
		ui, &rect, (struct type){ 16, ui->ink.theme->text, .bold = true },
		document_get_text(record, document_is(record, "kind", "lot") ? "lot" : "serial"));
	if (document_is(record, "kind", "lot"))
		lot_card_draw(ui, rect_take_top(&rect, 200, 0), record);
	else
		widget_verdict(ui, &rect, document_get_text(record, "verdict"),
			       json_object_get(record, "reasons"));
	if (!json_object_get(record, "reasons") && !document_is(record, "kind", "lot"))
		widget_prose(ui, &rect, widget_type(ui, UI_TEXT - 0.5, false),
			     document_get_text(record, document_is(record, "kind", "mode")
							       ? "reason"
							       : "summary"));
	widget_fact(ui, &rect, "Not real", "%s",
		    document_get_flag(record, "simulated") || document_get_flag(record, "demo")
			    ? "simulated"
		    : document_get_flag(record, "virtual") ? "a virtual driver"
							   : "");
	widget_fact(ui, &rect, "Panel", "%s", document_get_text(record, "panel"));
	widget_fact(ui, &rect, "Station", "%s", document_get_text(record, "station"));
	widget_fact(ui, &rect, "Supplier", "%s", document_get_text(record, "supplier"));
	widget_fact(ui, &rect, "Plan", "%s",
		    document_get_text(json_object_get(record, "plan"), "name"));
	widget_fact(ui, &rect, "Meter", "%s", document_get_text(record, "meter"));
	widget_fact(ui, &rect, "Timing", "%s",
		    document_get_text(json_object_get(record, "timing"), "name"));
	if (!isnan(hz))
		widget_fact(ui, &rect, "Measured", "%.5f Hz", hz);
	rect_take_top(&rect, 8, 0);
	rect.height = fmin(rect.height, 0.8 * rect.width);
	record_chart_draw(&ui->ink, rect, record);
}

static void draw(struct gui *gui, struct rect rect)
{
	const struct records_view *state = gui->states[VIEW_RECORDS];
	struct ui *ui = &gui->ui;
	const struct rect right = rect_take_right(&rect, fmax(392, rect.width * 0.36), UI_GAP);

	rect = widget_card(ui, rect, NULL);

	struct rect row = rect_take_top(&rect, UI_ROW, 8);

	for (int32_t kind = 0; kind < (int32_t)G_N_ELEMENTS(kinds); kind++)
		widget_next_button(ui, &row, kinds[kind].label,
				   kind == state->kind ? EMPHASIS_CHOSEN : EMPHASIS_NONE,
				   (struct binding){ search, kind, kinds[kind].key });
	widget_field(ui, rect_take_top(&rect, UI_ROW, 8), NULL, gui->texts[TEXT_FILTER],
		     "Filter by serial, lot, panel, verdict or date",
		     (struct binding){ gui_nothing, 0, 'f' });
	draw_list(gui, rect);
	draw_record(gui, widget_card(ui, right, NULL), state->record);
}

static void enter(struct gui *gui)
{
	search(gui, ((const struct records_view *)gui->states[VIEW_RECORDS])->kind);
}

static void tick(struct gui *gui)
{
	const struct records_view *state = gui->states[VIEW_RECORDS];

	if (gui->view == VIEW_RECORDS && !g_str_equal(state->filter, gui->texts[TEXT_FILTER]->str))
		enter(gui);
}

static void finish(struct gui *gui)
{
	const struct records_view *state = gui->states[VIEW_RECORDS];

	json_decref(state->rows);
	json_decref(state->record);
	g_free(state->filter);
}

const struct view view_records = {
	"Records",
	"\u2191 \u2193 or the wheel choose a record.  The list has the newest 500; a whole serial "
	"or lot name finds older ones.",
	sizeof(struct records_view),
	draw,
	.enter = enter,
	.tick = tick,
	.finish = finish,
};

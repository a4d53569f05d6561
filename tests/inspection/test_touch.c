#include "app/inspection/touch_score.h"
#include "app/panel/catalog.h"
#include "tests/support/suite.h"

/* A touch screen of 309.4 x 173.95 mm, and what its operator makes of it. */
static const struct screen {
	double rate_hz, offset_mm, apart_mm;
	int fingers;
	bool dead_corner, through_desktop;
	const char *verdict, *item;
	double value;
} screens[] = {
	{ 100, 1, 12, 10, false, false, "pass", "touch_rate", 100 },
	{ 125, 2, 11, 10, false, false, "pass", "touch_error", 2 },
	{ 100, 2.6, 12, 10, false, false, "fail", "touch_error", 2.6 },
	{ 90, 1, 12, 10, false, false, "fail", "touch_rate", 90 },
	{ 60, 1, 12, 10, false, true, "incomplete", "touch_fingers", 10 },
	{ 100, 1, 12, 5, false, false, "fail", "touch_fingers", 5 },
	{ 100, 1, 15, 10, false, false, "fail", "touch_separation", 15 },
	{ 100, 1, 12, 10, true, false, "fail", "touch_coverage", 100.0 * 143 / 144 },
};

static struct touch_score score;
static double now_s;

static void put(int finger, double x, double y)
{
	touch_score_add(&score,
			&(struct event){ EVENT_TOUCH_MOVE, .stamp.time_ns = llround(now_s * 1e9),
					 .finger = finger },
			x, y);
}

/* The operator gives up a task that is still open then. */
static void lift_all(enum touch_task task)
{
	for (int finger = 0; finger < 10; finger++)
		touch_score_add(&score, &(struct event){ EVENT_TOUCH_UP, .finger = finger }, 0, 0);
	if (score.task == task)
		touch_score_leave(&score, true);
}

START_TEST(a_touch_screen_is_judged_by_its_datasheet)
{
	const struct screen *screen = &screens[_i];
	struct error error = { 0 };
	g_autoptr(Catalog) catalog = catalog_create();

	touch_score_init(&score, catalog_find(catalog, "B140XTT01.0", &error));
	for (int y = 5; y < 173; y += 19) {
		for (int x = 1; x < 309; x += 5) {
			if (!screen->dead_corner || x > 20 || y > 20)
				put(0, x, y);
			now_s += 1 / screen->rate_hz;
		}
		now_s += 0.3;
	}
	lift_all(TOUCH_COVERAGE);
	for (int row = 0; row < 3; row++)
		for (int column = 0; column < 3; column++) {
			put(0, 30.94 + 123.76 * column + 0.6 * screen->offset_mm,
			    17.395 + 69.58 * row - 0.8 * screen->offset_mm);
			lift_all(TOUCH_TASKS);
		}
	for (int finger = 0; finger < screen->fingers; finger++)
		put(finger, 20 + 25 * finger, 30);
	lift_all(TOUCH_FINGERS);
	put(0, 154.7 - screen->apart_mm / 2, 87);
	put(1, 154.7 + screen->apart_mm / 2, 87);
	lift_all(TOUCH_SEPARATION);
	ck_assert_int_eq(score.task, TOUCH_TASKS);

	json_auto_t *result = touch_score_judge(&score, 2.5, screen->through_desktop);

	ck_assert_str_eq(document_get_text(result, "verdict"), screen->verdict);
	ck_assert_double_eq_tol(
		document_get_number(verdict_find_item(result, screen->item), "value"),
		screen->value, 0.001);
}

void suite_fill(TCase *tests)
{
	ADD_TABLE(tests, a_touch_screen_is_judged_by_its_datasheet, screens);
}

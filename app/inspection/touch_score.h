/* What the touches on a panel have shown so far, and its judgement. Positions are in mm. */
#pragma once

#include "app/display/event.h"
#include "app/optics/verdict.h"
#include "app/panel/profile.h"

#define TOUCH_COLUMNS 16
#define TOUCH_ROWS 9
#define TOUCH_TARGETS 9
#define TOUCH_MAX_FINGERS 32
#define TOUCH_INTERVALS 200

enum touch_task {
	TOUCH_COVERAGE,
	TOUCH_ACCURACY,
	TOUCH_FINGERS,
	TOUCH_SEPARATION,
	TOUCH_RATE,
	TOUCH_TASKS,
};

struct contact {
	int64_t finger, time_ns;
	double x, y;
};

struct touch_score {
	struct touch_spec spec;
	double width_mm, height_mm;
	enum touch_task task;
	bool failed[TOUCH_TASKS]; /* the operator could not do it */

	size_t contact_count;
	struct contact contacts[TOUCH_MAX_FINGERS];

	bool covered[TOUCH_ROWS][TOUCH_COLUMNS];
	size_t cells, targets, most_fingers, interval_count;
	double errors_mm[TOUCH_TARGETS];
	double least_apart_mm;
	double intervals_s[TOUCH_INTERVALS];
};

void touch_score_init(struct touch_score *score, const struct profile *profile);

/* Takes a touch event at (x, y), and moves on past the tasks that are done. */
void touch_score_add(struct touch_score *score, const struct event *event, double x, double y);

/* Gives up the present task, as failed or as skipped. */
void touch_score_leave(struct touch_score *score, bool failed);

/* A target of TOUCH_ACCURACY, or one of the two rings of TOUCH_SEPARATION. */
struct contact touch_score_target(const struct touch_score *score, size_t index);

/* {verdict, reasons, items, errors_mm}. A desktop may drop reports, so with `through_desktop` a
 * low rate is not held against the panel. */
json_t *touch_score_judge(const struct touch_score *score, double error_limit_mm,
			  bool through_desktop);

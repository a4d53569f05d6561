/* What every Check suite shares. A test file defines suite_fill(), and gets its main() from here.
 * Each test runs in a process of its own, in an empty folder that is also its home. */
#pragma once

#include <check.h>
#include <glib.h>

#include "app/text/error.h"

void suite_fill(TCase *tests);

/* Runs `test` once for each row of a table, with the row's index in `_i`. */
#define ADD_TABLE(tests, test, table) tcase_add_loop_test(tests, test, 0, G_N_ELEMENTS(table))

/* Call it in suite_fill(): ends the suite as skipped unless PANELBENCH_TEST_DATA is set. */
void suite_needs_data(void);

/* A path under PANELBENCH_TEST_DATA, for g_free(). */
char *suite_data_path(const char *name);

/* Writes a file in the test's folder, and returns `name`. A `size` of -1 means a string. */
const char *suite_write(const char *name, const void *data, gssize size);

#define assert_contains(text, part)                                                                \
	ck_assert_msg(strstr(text, part) != NULL, "\"%s\" lacks \"%s\"", text, part)

/* For a call that was given `&error`. */
#define assert_ok(call) ck_assert_msg((call), "%s", error.text)

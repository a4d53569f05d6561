/* An error travels up as one small struct, and is printed once, at the top. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Also the exit status. */
enum status {
	STATUS_OK = 0,
	STATUS_FAILED = 1,
	STATUS_BAD_INPUT = 2,
	STATUS_UNTESTED = 3,
};

struct error {
	enum status status;
	char text[1200]; /* what and where; then, after a newline, what to do next */
};

void error_set(struct error *error, enum status status, const char *format, ...)
	G_GNUC_PRINTF(3, 4);

/* Puts a place, such as "lot7.csv:14: ", before the text. */
void error_prefix(struct error *error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A failure outranks "could not test". */
enum status status_worst(enum status a, enum status b);

static inline bool error_raised(void)
{
	return false;
}

/* These are false, so that `return error_input(...)` ends a function that failed. */
#define error_input(error, ...) (error_set(error, STATUS_BAD_INPUT, __VA_ARGS__), error_raised())
#define error_untested(error, ...) (error_set(error, STATUS_UNTESTED, __VA_ARGS__), error_raised())
#define error_at(error, ...) (error_prefix(error, __VA_ARGS__), error_raised())

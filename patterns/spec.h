/* A pattern's options, and its text form: `name` or `name:key=value,...`. */
#pragma once

#include "patterns/pattern.h"

#define PATTERN_SPEC_TEXT 640

struct pattern_error {
	char text[400];
	char unknown_name[64]; /* set when no pattern has this name, for a suggestion */
};

/* Gives each option its default for this panel. */
void pattern_spec_init(struct pattern_spec *spec, const struct pattern *pattern,
		       const struct geometry *geometry);

/* Any letter case. On failure `spec` is unusable and `error` says why. */
bool pattern_spec_parse(struct pattern_spec *spec, const char *text,
			const struct geometry *geometry, struct pattern_error *error);

/* Writes the shortest text that parses back to `spec`. */
void pattern_spec_format(const struct pattern_spec *spec, const struct geometry *geometry,
			 char text[PATTERN_SPEC_TEXT]);

/* The option's value, or `absent` where the pattern has no such option. */
int32_t pattern_spec_get(const struct pattern_spec *spec, const char *key, int32_t absent);

/* False where the pattern has no such option. */
bool pattern_spec_set(struct pattern_spec *spec, const char *key, int32_t value);

/* Moves an option by `delta`. Numbers stop at their ends; choices go round. */
void pattern_spec_step(struct pattern_spec *spec, size_t option, int32_t delta,
		       const struct geometry *geometry);

/* Moves the pattern's level. White and black become gray. False where there is no level. */
bool pattern_spec_step_level(struct pattern_spec *spec, int32_t delta,
			     const struct geometry *geometry);

/* One option's value, as it is typed. */
void pattern_spec_value(const struct pattern_spec *spec, size_t option, char *text, size_t size);

/* The values that an option takes: "0..63" or "off|on". */
void pattern_option_range(const struct pattern_option *option, const struct geometry *geometry,
			  char *text, size_t size);

size_t pattern_option_count(const struct pattern *pattern);

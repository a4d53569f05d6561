/* The values from other instruments that `evaluate` and `measure` take as options. */
#pragma once

#include "app/cli/arguments.h"
#include "app/optics/readings.h"

#define GIVEN_OPTIONS                                                                              \
	{ "trace", "FILE.csv", "take the response times from this capture" },                      \
		{ "response", "MS", "the response time, both ways added" },                        \
		{ "black-to-white", "MS", "10 to 90 %" },                                          \
		{ "white-to-black", "MS", "90 to 10 %" },                                          \
		{ "angle-right", "DEGREES", "the viewing angle" },                                 \
		{ "angle-left", "DEGREES", "likewise" }, { "angle-up", "DEGREES", "likewise" },    \
	{                                                                                          \
		"angle-down", "DEGREES", "likewise"                                                \
	}

/* An option replaces the value that `readings` has. */
bool given_read(const struct arguments *arguments, struct readings *readings, struct error *error);

/* A timing in the spellings of other tools. */
#pragma once

#include "app/panel/timing.h"

/* CTA-861's 1080p60, for when nothing says what the panel is. */
#define MODELINE_FULL_HD "148.5 1920 2008 2052 2200 1080 1084 1089 1125 +hsync +vsync"

/* Reads an X modeline, with or without its keyword, name and flags, an `xrandr --newmode`
 * command, a line of the X server's log, or kmstest's form. The timing is named "custom". */
bool modeline_parse(const char *text, struct timing *timing, struct error *error);

/* These return text for g_free(), with no final newline. */
char *modeline_numbers(const struct timing *timing); /* "141.000 1920 1936 ... -hsync -vsync" */
char *modeline_x(const struct timing *timing);
char *modeline_xrandr(const struct timing *timing, const char *output);
char *modeline_kmstest(const struct timing *timing);
char *modeline_dts(const struct timing *timing);

/* The three displays. Private to this folder. */
#pragma once

#include "app/display/display.h"

struct display *display_kms_create(const struct display_options *options, struct error *error);
struct display *display_window_create(const struct display_options *options, struct error *error);
struct display *display_headless_create(void);

/* A connector's backlight in sysfs. Only `brightness` is used: on some drivers
 * `actual_brightness` has another scale, and writing it back would dim the panel. */
#pragma once

#include "app/text/document.h"

struct backlight {
	char folder[320]; /* empty where there is none */
	char connector_folder[320];
	int64_t max;
	int64_t saved; /* -1 until it is changed */
	int64_t wanted;
};

/* `sysfs` is "/sys"; `card` is such as "card1". */
void backlight_init(struct backlight *backlight, const char *sysfs, const char *card,
		    const char *connector, bool internal);

bool backlight_set(struct backlight *backlight, double percent, struct error *error);

/* Puts back what was there, and, after a VT switch, what was asked for. */
void backlight_restore(const struct backlight *backlight);
void backlight_resume(const struct backlight *backlight);

/* Adds the present values, and amdgpu's power saving, which changes luminance with the picture. */
void backlight_describe(const struct backlight *backlight, json_t *settings);

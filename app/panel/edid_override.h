/* An EDID that offers one timing alone, for the kernel's drm.edid_firmware= option. It makes a
 * source that sends only the panel's own mode send this one. */
#pragma once

#include "app/panel/profile.h"

/* Keeps the profile's identity; `profile` may be NULL. Refuses what an EDID cannot hold exactly. */
bool edid_override_build(const struct profile *profile, const struct timing *timing,
			 uint8_t block[EDID_BLOCK], struct error *error);

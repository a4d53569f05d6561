/* Every pattern in small, as one PNG. */
#pragma once

#include "app/panel/profile.h"

bool pattern_sheet_save(const struct profile *profile, const char *path, struct error *error);

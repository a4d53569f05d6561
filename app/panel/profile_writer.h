/* Writes the profile that `import` starts. What the source lacks stands as commented keys. */
#pragma once

#include "app/panel/profile.h"

/* For g_free(). `findings` become its notes. */
char *profile_write(const struct profile *profile, const struct findings *findings);

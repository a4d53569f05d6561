/* The known profiles: the user's own, which take precedence, and the built-in ones. */
#pragma once

#include "app/panel/profile.h"

typedef struct catalog {
	GPtrArray *profiles; /* of struct profile, by name */
	GPtrArray *problems; /* of struct catalog_problem: the user's files that were left out */
} Catalog;

struct catalog_problem {
	char path[256];
	struct error error;
};

struct catalog *catalog_create(void);
void catalog_destroy(struct catalog *catalog);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Catalog, catalog_destroy)

/* By name, in any letter case, or from a file. The catalog owns the result; NULL with an error. */
const struct profile *catalog_find(struct catalog *catalog, const char *name, struct error *error);

#include "app/panel/catalog.h"

#include <string.h>

#include "app/panel/profile_reader.h"
#include "app/text/assets.h"
#include "app/text/words.h"

static struct profile *load(const char *path, struct error *error)
{
	g_autoptr(Lines) lines = assets_open(path, error);
	g_autofree struct profile *profile = g_new(struct profile, 1);

	return lines && profile_read(profile, lines, error) ? g_steal_pointer(&profile) : NULL;
}

static const struct profile *by_name(const struct catalog *catalog, const char *name)
{
	for (guint i = 0; i < catalog->profiles->len; i++) {
		const struct profile *profile = catalog->profiles->pdata[i];

		if (g_ascii_strcasecmp(profile->name, name) == 0)
			return profile;
	}
	return NULL;
}

static int compare_names(const void *a, const void *b)
{
	return g_ascii_strcasecmp((*(struct profile *const *)a)->name,
				  (*(struct profile *const *)b)->name);
}

/* A broken file of the user's hides the built-in profile of its name, whose limits would
 * otherwise judge a panel in its place. */
static const struct catalog_problem *problem_with(const struct catalog *catalog, const char *name)
{
	for (guint i = 0; i < catalog->problems->len; i++) {
		const struct catalog_problem *problem = catalog->problems->pdata[i];

		if (assets_is_called(problem->path, name))
			return problem;
	}
	return NULL;
}

struct catalog *catalog_create(void)
{
	struct catalog *catalog = g_new(struct catalog, 1);
	g_auto(GStrv) paths = assets_list("panels");

	catalog->profiles = g_ptr_array_new_with_free_func(g_free);
	catalog->problems = g_ptr_array_new_with_free_func(g_free);
	for (char **path = paths; *path; path++) {
		struct catalog_problem problem;
		g_autofree struct profile *profile = load(*path, &problem.error);
		const struct profile *twin = profile ? by_name(catalog, profile->name) : NULL;
		const bool clash = twin && !g_str_has_prefix(*path, ASSET_BUILT_IN);

		g_strlcpy(problem.path, *path, sizeof(problem.path));
		if (clash)
			error_set(&problem.error, STATUS_BAD_INPUT,
				  "%s is left out: %s is called %s too\nChange the name in one of "
				  "them.",
				  *path, twin->path, twin->name);
		if (!profile || clash)
			g_ptr_array_add(catalog->problems, g_memdup2(&problem, sizeof(problem)));
		else if (!twin && !problem_with(catalog, profile->name))
			g_ptr_array_add(catalog->profiles, g_steal_pointer(&profile));
	}
	g_ptr_array_sort(catalog->profiles, compare_names);
	return catalog;
}

void catalog_destroy(struct catalog *catalog)
{
	if (!catalog)
		return;
	g_ptr_array_unref(catalog->profiles);
	g_ptr_array_unref(catalog->problems);
	g_free(catalog);
}

const struct profile *catalog_find(struct catalog *catalog, const char *name, struct error *error)
{
	const struct profile *found = by_name(catalog, name);
	const struct catalog_problem *problem = problem_with(catalog, name);
	struct suggestion suggestion = { .typed = name };

	if (found)
		return found;
	if (problem) {
		*error = problem->error;
		return NULL;
	}
	if (assets_is_path(name) || g_file_test(name, G_FILE_TEST_IS_REGULAR)) {
		struct profile *profile = load(name, error);

		if (profile)
			g_ptr_array_insert(catalog->profiles, 0, profile);
		return profile;
	}
	for (guint i = 0; i < catalog->profiles->len; i++)
		suggestion_offer(&suggestion,
				 ((const struct profile *)catalog->profiles->pdata[i])->name);
	error_set(error, STATUS_BAD_INPUT,
		  "there is no panel \"%.80s\"\n%s`panelbench panels` lists them; `panelbench "
		  "import` starts a new one.",
		  name, suggestion.text);
	return NULL;
}

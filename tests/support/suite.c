#include "tests/support/suite.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define STATUS_SKIPPED 77

void suite_needs_data(void)
{
	if (!getenv("PANELBENCH_TEST_DATA")) {
		puts("skipped: PANELBENCH_TEST_DATA is not set");
		fflush(stdout);
		_exit(STATUS_SKIPPED);
	}
}

char *suite_data_path(const char *name)
{
	return g_build_filename(getenv("PANELBENCH_TEST_DATA"), name, NULL);
}

const char *suite_write(const char *name, const void *data, gssize size)
{
	remove(name); /* before 2.78, GLib does not shorten a file that exists */
	ck_assert(g_file_set_contents_full(name, data, size, G_FILE_SET_CONTENTS_NONE, 0644, NULL));
	return name;
}

static void enter_empty_home(void)
{
	char name[] = "XXXXXX";

	ck_assert(mkdtemp(name) && chdir(name) == 0);
	g_autofree char *home = g_get_current_dir();
	setenv("HOME", home, 1);
	setenv("XDG_CONFIG_HOME", home, 1);
	setenv("XDG_DATA_HOME", home, 1);
	unsetenv("DISPLAY");
	unsetenv("WAYLAND_DISPLAY");
}

static int remove_entry(const char *path, G_GNUC_UNUSED const struct stat *status,
			G_GNUC_UNUSED int type, G_GNUC_UNUSED struct FTW *place)
{
	return remove(path);
}

int main(G_GNUC_UNUSED int count, char **words)
{
	Suite *suite = suite_create(words[0]);
	TCase *tests = tcase_create("all");

	tcase_set_timeout(tests, 600);
	tcase_add_checked_fixture(tests, enter_empty_home, NULL);
	suite_fill(tests);
	suite_add_tcase(suite, tests);

	g_autofree char *folder = g_dir_make_tmp("panelbench-test-XXXXXX", NULL);
	if (!folder || chdir(folder) != 0)
		return EXIT_FAILURE;
	SRunner *runner = srunner_create(suite);
	srunner_run_all(runner, CK_NORMAL);
	const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
	srunner_free(runner);
	nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
	return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* Stands in for libFuzzer in an ordinary build: runs a target on each file of a folder, and on
 * the same seeded mutations of it every time. */
#include <stdio.h>

#include "tests/fuzz/fuzz.h"

#define ROUNDS 500
#define MOST_EDITS 4

static void mutate(GString *input, GRand *random)
{
	static const char *const tokens[] = { "0",  "9",  "-1", "65536", "4294967296", "1e308",
					      "\n", "\r", "\t", " ",	 ",",	       "\"",
					      "/",  "{",  "}",	"=",	 "\xff",       "\xc3" };
	const gssize at = g_rand_int_range(random, 0, (gint32)input->len + 1);
	const gssize wanted = g_rand_int_range(random, 1, 40);
	const gssize length = MIN(wanted, (gssize)input->len - at);

	switch (g_rand_int_range(random, 0, 5)) {
	case 0:
		g_string_erase(input, at, length);
		break;
	case 1:
		g_string_insert_len(input, at, input->str + at, length);
		break;
	case 2:
		g_string_insert(input, at, tokens[g_rand_int(random) % G_N_ELEMENTS(tokens)]);
		break;
	default:
		if (length)
			input->str[at] = (char)g_rand_int(random);
	}
}

static void replay(const char *seed, size_t size)
{
	g_autoptr(GRand) random = g_rand_new_with_seed((guint32)size);

	for (int round = 0; round < ROUNDS; round++) {
		g_autoptr(GString) input = g_string_new_len(seed, (gssize)size);

		for (int edits = round ? 1 + round % MOST_EDITS : 0; edits > 0; edits--)
			mutate(input, random);

		/* Of the exact size, so that ASan sees a read past the end. */
		g_autofree uint8_t *data = g_memdup2(input->str, input->len);

		LLVMFuzzerTestOneInput(data ? data : (const uint8_t *)"", input->len);
	}
}

int main(int count, char **words)
{
	g_autoptr(GDir) folder = count == 2 ? g_dir_open(words[1], 0, NULL) : NULL;
	const char *name = folder ? g_dir_read_name(folder) : NULL;

	if (!name) {
		fputs("Name a folder that holds seeds.\n", stderr);
		return EXIT_FAILURE;
	}
	for (; name; name = g_dir_read_name(folder)) {
		g_autofree char *path = g_build_filename(words[1], name, NULL);
		g_autofree char *seed = NULL;
		gsize size = 0;

		fprintf(stderr, "%s\n", path);
		g_assert_true(g_file_get_contents(path, &seed, &size, NULL));
		replay(seed, size);
	}
	return EXIT_SUCCESS;
}

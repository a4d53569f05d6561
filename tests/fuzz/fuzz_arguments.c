/* A command line, which is parsed and never run. */
#include "app/cli/commands.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	g_autofree char *text = fuzz_text(data, size);
	g_auto(GStrv) words = g_strsplit(text, " ", -1);
	struct error error = { 0 };
	const struct command *command = commands_find(words[0] ? words[0] : "", &error);
	struct arguments arguments;

	if (!fuzz_accepted(command, &error))
		return 0;
	arguments_init(&arguments, command);
	if (!fuzz_accepted(arguments_parse(&arguments, words + 1, &error), &error))
		return 0;
	for (size_t i = 0; i < arguments.option_count; i++)
		g_assert_true(!arguments.values[i] ||
			      !*arguments.values[i] == !arguments.options[i].value);
	return 0;
}

#include "app/bench/run.h"
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/print.h"

static enum status execute(const struct arguments *arguments, struct error *error)
{
	g_autofree struct run_options *run = g_new0(struct run_options, 1);
	struct bench_options options;
	json_auto_t *result = NULL;

	if (!console_options(arguments, &options, error))
		return error->status;
	options.panel = options.panel ? options.panel : "B140HAN01.1";
	options.display.never_kms = true;
	options.simulated = true;
	options.db = RECORDS_MEMORY;

	g_autoptr(Console) console = console_create(arguments, &options, error);

	if (!console)
		return error->status;
	run->timings[run->timing_count++] = console->bench->profile.typical;
	run->tour =
		(struct tour_options){ &console->bench->profile.patterns,
				       console->bench->display->has_keys ? DWELL_BY_KEY : 0, 0 };
	if (!arguments_seconds(arguments, "dwell", &run->tour.dwell_s, error))
		return error->status;
	return console_run(console, run_create(console->bench, run), &result, error);
}

const struct command command_demo = {
	"demo",
	"",
	"A tour with no hardware, which leaves nothing in the records",
	"panelbench demo",
	execute,
	"panel dwell backend",
	NULL,
	NULL,
};

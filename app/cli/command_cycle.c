/* `cycle` and `soak`: the two long jobs. */
#include "app/bench/cycle.h"
#include "app/bench/soak.h"
#include "app/bench/tour.h"
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/print.h"

#define PATIENCE_S 3600

/* clang-format off */
#define JOB_OPTIONS \
	{ "resume", NULL, "go on with the unfinished job of this panel and serial" }, \
	{ "wait", "TIME", "how long a disconnected panel is waited for; 1h unless set" }
/* clang-format on */

static const struct option_info cycle_options[] = {
	{ "count", "N", "of cycles; by default the profile's, or 100" },
	{ "on", "TIME", "lit in each; by default the profile's, or 2 s" },
	{ "off", "TIME", "dark in each; by default the profile's, or 1 s" },
	JOB_OPTIONS,
	{ 0 },
};

static const struct option_info soak_options[] = {
	{ "duration", "TIME", "such as 90m or 8h; 1h unless set" },
	{ "dwell", "TIME", "on each pattern; 60 s unless set" },
	{ "sticking", NULL, "image sticking: hold the mosaic, then look for its ghost on gray" },
	{ "recovery", "TIME", "how long that gray waits for the operator; 5m unless set" },
	JOB_OPTIONS,
	{ 0 },
};

static enum status run_job(const struct arguments *arguments, struct console *console,
			   struct workflow *flow, struct error *error)
{
	static const char *const counts[][2] = {
		{ "missed_frames", "Missed frames" },
		{ "mode_faults", "Mode faults (the source's)" },
		{ "unverified_modes", "Unverified modes" },
		{ "disconnections", "Disconnections" },
		{ "link_failures", "Link failures" },
		{ "edid_changes", "EDID changes" },
		{ "stalls", "Stalls" },
		{ "resumptions", "Resumed" },
	};
	g_autoptr(Grid) grid = grid_create("");
	json_auto_t *result = NULL;

	if (!flow)
		return error->status;

	const enum status status = console_run(console, flow, &result, error);

	if (arguments_text(arguments, "json")) {
		print_json(result);
		return status;
	}
	print_line("%s: %s\n", document_get_text(result, "panel"),
		   document_get_text(result, "summary"));
	for (size_t i = 0; i < G_N_ELEMENTS(counts); i++)
		if (json_object_get(result, counts[i][0]))
			grid_add(grid, counts[i][1],
				 print_number(document_get_number(result, counts[i][0]), 0).text,
				 NULL);
	grid_add(grid, "Verdict", document_get_text(result, "verdict"),
		 document_get_flag(result, "virtual") ? "(virtual)" : "", NULL);
	grid_print(grid);
	if (!document_get_flag(result, "whole"))
		print_line("\nThe same command with --resume goes on from here.");
	return status;
}

static enum status execute_cycle(const struct arguments *arguments, struct error *error)
{
	g_autoptr(Console) console = console_create(arguments, NULL, error);

	if (!console)
		return error->status;

	const struct profile *profile = &console->bench->profile;
	struct cycle_options options = {
		.count = profile->cycle_count ? profile->cycle_count : 100,
		.on_s = profile->cycle_on_s > 0 ? profile->cycle_on_s : 2,
		.off_s = fmax(profile->cycle_off_s > 0 ? profile->cycle_off_s : 1,
			      cycle_least_off_s(profile)),
		.patience_s = PATIENCE_S,
		.resume = arguments_text(arguments, "resume"),
	};

	if (!console_timing(console, arguments, &options.timing, error) ||
	    !arguments_whole(arguments, "count", 1, 10000000, &options.count, error) ||
	    !arguments_seconds(arguments, "on", &options.on_s, error) ||
	    !arguments_seconds(arguments, "off", &options.off_s, error) ||
	    !arguments_seconds(arguments, "wait", &options.patience_s, error))
		return error->status;
	return run_job(arguments, console, cycle_create(console->bench, &options, error), error);
}

static enum status execute_soak(const struct arguments *arguments, struct error *error)
{
	static const char *const rotation[] = { "white", "red",	      "green",
						"blue",	 "grayscale", "black" };
	const bool sticking = arguments_text(arguments, "sticking");
	g_autofree struct text_list *patterns = g_new0(struct text_list, 1);
	struct soak_options options = { .patterns = patterns,
					.duration_s = 3600,
					.dwell_s = 60,
					.recovery_s = sticking ? 300 : 0,
					.patience_s = PATIENCE_S,
					.resume = arguments_text(arguments, "resume") };
	const size_t count = arguments->operand_count ? arguments->operand_count
			     : sticking		      ? 1
						      : G_N_ELEMENTS(rotation);

	for (; patterns->count < count; patterns->count++)
		g_strlcpy(patterns->items[patterns->count],
			  arguments->operand_count ? arguments->operands[patterns->count]
			  : sticking		   ? "mosaic"
						   : rotation[patterns->count],
			  sizeof(patterns->items[0]));
	if (!arguments_seconds(arguments, "duration", &options.duration_s, error) ||
	    !arguments_seconds(arguments, "dwell", &options.dwell_s, error) ||
	    !arguments_seconds(arguments, "recovery", &options.recovery_s, error) ||
	    !arguments_seconds(arguments, "wait", &options.patience_s, error))
		return error->status;
	if (options.duration_s <= 0) {
		error_set(error, STATUS_BAD_INPUT, "--duration must be above 0");
		return error->status;
	}
	g_autoptr(Console) console = console_create(arguments, NULL, error);

	if (!console || !console_timing(console, arguments, &options.timing, error) ||
	    !tour_check(console->bench, patterns, error))
		return error->status;
	return run_job(arguments, console, soak_create(console->bench, &options, error), error);
}

const struct command command_cycle = {
	"cycle",
	"",
	"Switch the output off and on, checking the mode and the EDID each time",
	"panelbench cycle --panel B140HAN01.1 --count 100 --on 2 --off 1",
	execute_cycle,
	SHARED_MODES " timing",
	cycle_options,
	"It never switches faster than the profile's power-off time. Whether output off also cuts "
	"the panel's supply depends on the source.",
};

const struct command command_soak = {
	"soak",
	"[PATTERN...]",
	"Hold or rotate patterns for hours, and record what goes wrong",
	"panelbench soak white mosaic --panel B140HAN01.1 --duration 8h",
	execute_soak,
	SHARED_MODES " timing",
	soak_options,
	"With no pattern it rotates white, red, green, blue, grayscale and black. Time with the "
	"panel disconnected does not count.",
};

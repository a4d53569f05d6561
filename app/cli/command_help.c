/* The overview, and the man page and shell completions, all from the table of commands. */
#include <string.h>

#include "app/cli/commands.h"
#include "app/cli/print.h"

#define EXIT_STATUS                                                                                \
	"0 nothing failed; 1 the panel or a mode failed; 2 bad usage or input; 3 could not test "  \
	"or judge."

static const struct option_info own[] = {
	{ "format", "text|man|bash|fish", "the man page, or a shell's completions" },
	{ 0 },
};

static void print_overview(void)
{
	print_line("panelbench: a test-pattern and timing bench for LCD panels\n\nUsage: "
		   "panelbench [COMMAND] [OPTIONS]\n");
	for (size_t i = 0; commands_at(i); i++)
		print_line("  %-10s%s", commands_at(i)->name, commands_at(i)->summary);
	print_line("\n`panelbench COMMAND --help` gives a command's options and an example; "
		   "--version, the version.\n");
	print_wrapped("Exit status: ", EXIT_STATUS);
}

static void print_roff(const char *request, const char *text)
{
	g_autoptr(GString) escaped = g_string_new(text);

	g_string_replace(escaped, "\\", "\\e", 0);
	g_string_replace(escaped, "-", "\\-", 0);
	print_line("%s\n\\&%s", request, escaped->str);
}

static void print_man(void)
{
	print_line(".TH PANELBENCH 1 \"\" \"panelbench " PANELBENCH_VERSION
		   "\"\n.nh\n.ad l\n.SH NAME\npanelbench \\- test-pattern and timing bench for LCD "
		   "panels");
	print_roff(".SH SYNOPSIS", "panelbench [COMMAND] [OPTIONS]");
	print_roff(".SH DESCRIPTION",
		   "Sets a panel's datasheet timing through KMS, proves that it went out, shows "
		   "the optical test patterns, judges readings by the datasheet, and keeps the "
		   "record. With no command it opens the graphical bench.");
	print_line(".SH COMMANDS");
	for (size_t i = 0; commands_at(i); i++) {
		const struct command *command = commands_at(i);
		g_autofree char *usage = g_strdup_printf("%s %s", command->name, command->operands);
		g_autofree char *text = g_strdup_printf("%s. %s", command->summary,
							command->details ? command->details : "");
		struct arguments arguments;

		arguments_init(&arguments, command);
		print_roff(".SS", usage);
		print_roff(".PP", text);
		for (size_t j = 0; j < arguments.option_count; j++) {
			g_autofree char *option = g_strdup_printf(
				"--%s %s\n%s", arguments.options[j].name,
				arguments.options[j].value ? arguments.options[j].value : "",
				arguments.options[j].help);

			print_roff(".TP", option);
		}
		print_roff(".TP\nExample:", command->example);
	}
	print_roff(".SH EXIT STATUS", EXIT_STATUS);
	print_roff(".SH FILES\n.TP",
		   "$XDG_CONFIG_HOME/panelbench/panels, .../plans\nYour own profiles and plans.");
	print_roff(".TP", "$XDG_DATA_HOME/panelbench/records.db\nThe records.");
	print_roff(".SH SEE ALSO", "The manual, in /usr/share/doc/panelbench.");
}

/* An option's choices, with spaces between; NULL where it takes free text. */
static char *choices_of(const struct option_info *option)
{
	if (strcmp(option->name, "panel") == 0)
		return g_strdup("$(panelbench panels 2>/dev/null | tail -n +2 | cut -d' ' -f1)");
	return option->value && strchr(option->value, '|')
		       ? g_strdelimit(g_strdup(option->value), "|", ' ')
		       : NULL;
}

static void print_bash(void)
{
	print_line("_panelbench() {\n  local words='' word=${COMP_WORDS[COMP_CWORD]}\n  case "
		   "\"${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD-1]}\" in");
	for (size_t i = 0; commands_at(i); i++) {
		const char *name = commands_at(i)->name;
		g_autoptr(GString) all = g_string_new("--help");
		struct arguments arguments;

		arguments_init(&arguments, commands_at(i));
		for (size_t j = 0; j < arguments.option_count; j++) {
			g_autofree char *choices = choices_of(&arguments.options[j]);

			g_string_append_printf(all, " --%s", arguments.options[j].name);
			if (choices)
				print_line("    '%s --%s') words=\"%s\" ;;", name,
					   arguments.options[j].name, choices);
		}
		print_line("    '%s '*) if [[ $word == -* ]]; then words='%s'; %sfi ;;", name,
			   all->str,
			   strcmp(commands_at(i)->operands, "PATTERN") == 0
				   ? "else words=$(panelbench patterns | grep -o '^[a-z][^ ]*'); "
				   : "");
	}
	print_line("  esac\n  if [[ $COMP_CWORD == 1 ]]; then\n    words='--help --version'");
	for (size_t i = 0; commands_at(i); i++)
		print_line("    words+=' %s'", commands_at(i)->name);
	print_line("  fi\n  COMPREPLY=($(compgen -W \"$words\" -- \"$word\"))\n}\ncomplete -o "
		   "default -F _panelbench panelbench");
}

static void print_fish(void)
{
	for (size_t i = 0; commands_at(i); i++) {
		const char *name = commands_at(i)->name;
		struct arguments arguments;

		arguments_init(&arguments, commands_at(i));
		print_line("complete -c panelbench -f -n __fish_use_subcommand -a %s -d \"%s\"",
			   name, commands_at(i)->summary);
		for (size_t j = 0; j < arguments.option_count; j++) {
			g_autofree char *choices = choices_of(&arguments.options[j]);

			print_line("complete -c panelbench -n '__fish_seen_subcommand_from %s' -l "
				   "%s %s\"%s\"",
				   name, arguments.options[j].name,
				   choices			? "-x -a "
				   : arguments.options[j].value ? "-r -a "
								: "-a ",
				   choices ? choices + (*choices == '$') : "");
		}
	}
}

static enum status execute(const struct arguments *arguments, struct error *error)
{
	static void (*const printers[])(void) = { print_overview, print_man, print_bash,
						  print_fish };
	const struct command *command =
		arguments->operand_count ? commands_find(arguments->operands[0], error) : NULL;
	uint32_t format = 0;

	if ((arguments->operand_count && !command) ||
	    !arguments_choice(arguments, "format", &format, error))
		return error->status;
	if (command)
		commands_print_help(command);
	else
		printers[format]();
	return STATUS_OK;
}

const struct command command_help = {
	"help",
	"[COMMAND]",
	"Show this list, or a command's options",
	"panelbench help run",
	execute,
	"",
	own,
	NULL,
};

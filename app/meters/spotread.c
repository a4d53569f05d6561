/* ArgyllCMS's spotread, which drives most USB colorimeters. It is talked to as a person would:
 * each of its prompts ends in a colon with no newline, and takes a key. */
#include <string.h>

#include "app/meters/driver.h"

#define READY_PROMPT "key to take a reading:"
#define RESULT "Yxy:"
#define ANY_KEY " "
#define LIMIT_S 60

enum step {
	STEP_PROMPT,	  /* waiting for one */
	STEP_ASKED,	  /* the operator is doing what it asked */
	STEP_CALIBRATING, /* and has done it */
	STEP_READY,
	STEP_MEASURE,
};

/* The port is the instrument's number in spotread's list. */
static bool open_spotread(struct meter *meter, struct error *error)
{
	const char *const words[] = { "spotread",  "-e", "-x", meter->port[0] ? "-c" : NULL,
				      meter->port, NULL };

	if (meter->port[strspn(meter->port, "0123456789")])
		return error_input(error,
				   "spotread takes the instrument's number, as in spotread:2");
	if (channel_open_child(&meter->channel, words, "ARGYLL_NOT_INTERACTIVE", error))
		return true;
	g_strlcat(error->text, "\nInstall the package argyll.", sizeof(error->text));
	return false;
}

static void start(struct meter *meter)
{
	if (meter->talk.step == STEP_ASKED)
		meter_send(meter, STEP_CALIBRATING, ANY_KEY, LIMIT_S);
	else if (meter->talk.step == STEP_READY)
		meter_send(meter, STEP_MEASURE, ANY_KEY, LIMIT_S);
	else
		meter_send(meter, STEP_PROMPT, NULL, LIMIT_S);
}

static void hear(struct meter *meter, const char *line)
{
	const char *result = strstr(line, RESULT);

	if (strstr(line, "Spot read failed")) {
		meter_fail(meter, "says: %.200s\nCheck how it sits on the panel.", line);
	} else if (meter->talk.step == STEP_MEASURE && strstr(line, "Result is")) {
		g_auto(GStrv) values = g_regex_split_simple(
			" +", result ? result + strlen(RESULT) : "", G_REGEX_RAW, 0);

		meter->talk.step = STEP_PROMPT;
		if (g_strv_length(values) == 4)
			meter_deliver(meter, values[1], values[2], values[3]);
		else
			meter_garbled(meter, line);
	} else if (strstr(line, "needs a calibration")) {
		meter->talk.line_count = 0;
	} else {
		meter_keep(meter, line);
	}
}

static void ask(struct meter *meter, enum step step, const char *text)
{
	meter->talk.step = (int)step;
	meter->report.state = METER_ASKS;
	g_strlcpy(meter->report.message, text, sizeof(meter->report.message));
}

static bool hear_prompt(struct meter *meter, const char *text)
{
	g_autofree char *prompt = g_strstrip(g_strdup(text));
	g_autoptr(GString) request = g_string_new("The meter needs a calibration.");

	if (g_str_has_suffix(prompt, READY_PROMPT)) {
		if (meter->talk.step == STEP_CALIBRATING)
			ask(meter, STEP_READY,
			    "The meter is calibrated. Put it back on the panel.");
		else if (meter->talk.step == STEP_MEASURE)
			meter_fail(meter, "gave no result\nRead again.");
		else
			meter_send(meter, STEP_MEASURE, ANY_KEY, LIMIT_S);
		return true;
	}
	if (!g_str_has_suffix(prompt, ":") ||
	    !(strstr(prompt, "abort") || strstr(prompt, "continue")))
		return false;
	meter_keep(meter, prompt);
	for (size_t i = 0; i < meter->talk.line_count; i++)
		if (!g_str_has_prefix(meter->talk.lines[i], "or hit Esc"))
			g_string_append_printf(request, " %s", meter->talk.lines[i]);
	ask(meter, STEP_ASKED, request->str);
	return true;
}

const struct meter_driver meter_spotread = {
	"spotread",	"ArgyllCMS spotread", .line_end = "\n",		  .open = open_spotread,
	.start = start, .hear = hear,	      .hear_prompt = hear_prompt,
};

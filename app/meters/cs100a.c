/* Konica Minolta's CS-100A: MES is answered with a status, Lv, x and y on one line. */
#include <string.h>

#include "app/meters/driver.h"

static void start(struct meter *meter)
{
	meter_send(meter, 0, "MES", 30);
}

static void hear(struct meter *meter, const char *line)
{
	g_auto(GStrv) values = g_strsplit(line, ",", -1);
	const char *status = values[0] ? g_strstrip(values[0]) : "";

	if (strcmp(status, "OK00") == 0 && g_strv_length(values) == 4)
		meter_deliver(meter, values[1], values[2], values[3]);
	else if (strcmp(status, "OK12") == 0)
		meter_fail(meter,
			   "is over its range (OK12)\nFit a neutral filter, or use another meter.");
	else if (strcmp(status, "OK13") == 0)
		meter_deliver_dark(meter);
	else if (g_regex_match_simple("^(ER\\d\\d|OK(?!00)\\d\\d)$", status, G_REGEX_RAW, 0))
		meter_fail(meter, "reports %s\nIts manual lists the codes.", status);
	else
		meter_garbled(meter, line);
}

const struct meter_driver meter_cs100a = {
	"cs100a",
	"Konica Minolta CS-100A",
	"4800,7E2",
	.line_end = "\r\n",
	.caution = "the CS-100A does not say which unit it is set to\nCheck that its switch is at "
		   "cd/m2, not fL.",
	.start = start,
	.hear = hear,
};

/* Any meter with a display: the operator types what it shows. */
#include <string.h>

#include "app/meters/driver.h"
#include "app/text/words.h"

static bool open_manual(struct meter *meter, struct error *error)
{
	return !meter->port[0] || error_input(error, "manual takes no port");
}

static void start(struct meter *meter)
{
	meter->report.state = METER_TYPED;
}

const struct meter_driver meter_manual = {
	"manual",
	"readings typed by hand",
	.open = open_manual,
	.start = start,
};

bool meter_parse_typed(const char *text, struct light *light, struct error *error)
{
	/* A comma parts the numbers where a space follows it, or where they have points. */
	g_auto(GStrv) words = g_regex_split_simple(strchr(text, '.') ? "[\\s;,]+" : ",?[\\s;]+",
						   text, G_REGEX_RAW, 0);
	double values[3] = { NAN, NAN, NAN };
	double scale = 1;
	size_t count = 0;

	for (char **word = words; *word; word++) {
		const bool unit = count == 1 && words_index("fl|cd/m2|nit|nits", *word) >= 0;

		scale = unit && words_index("fl", *word) == 0 ? CD_M2_PER_FOOT_LAMBERT : scale;
		if (**word && !unit && count++ < 3 &&
		    !number_parse(*word, &values[count - 1], error))
			return false;
	}
	if (count != 1 && count != 3)
		return error_input(error,
				   "that is %zu numbers\nType the luminance alone, or with x and "
				   "y: 301.5 0.313 0.329",
				   count);
	*light = (struct light){ values[0] * scale, values[1], values[2] };
	return light_check(light, error);
}

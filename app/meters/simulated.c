/* Reads the modelled panel. `simulated:dim-corner` gives it a flaw. */
#include <string.h>

#include "app/meters/driver.h"
#include "app/meters/model.h"

#define FLAW "dim-corner"

static bool open_simulated(struct meter *meter, struct error *error)
{
	return !meter->port[0] || strcmp(meter->port, FLAW) == 0 ||
	       error_input(error, "simulated has no port\nWrite simulated, or simulated:" FLAW ".");
}

static void start(struct meter *meter)
{
	meter->report.light = model_light(meter->profile, meter->place, meter->port[0]);
	meter->report.state = METER_READ;
}

const struct meter_driver meter_simulated = {
	"simulated",
	"simulated meter",
	.open = open_simulated,
	.start = start,
};

/* What a meter sends, or an operator types. Whatever comes, a reading ends, and is a possible one.
 * This file takes the place of app/meters/channel.c, so no port is opened and no program run. */
#include "app/meters/channel.h"
#include "app/meters/meter.h"
#include "tests/fuzz/fuzz.h"

#define SECOND_NS INT64_C(1000000000)

static const uint8_t *next, *end;
static bool polled; /* nothing comes before it is asked for */

bool channel_parse_line(G_GNUC_UNUSED const char *text, G_GNUC_UNUSED struct serial_line *line,
			G_GNUC_UNUSED struct error *error)
{
	return true;
}

bool channel_open_serial(struct channel *channel, G_GNUC_UNUSED const char *path,
			 G_GNUC_UNUSED const struct serial_line *line,
			 G_GNUC_UNUSED struct error *error)
{
	channel->fd = 0;
	return true;
}

bool channel_open_child(struct channel *channel, G_GNUC_UNUSED const char *const *words,
			G_GNUC_UNUSED const char *name, G_GNUC_UNUSED struct error *error)
{
	channel->fd = 0;
	return true;
}

void channel_close(struct channel *channel)
{
	channel->fd = -1;
}

bool channel_write(const struct channel *channel, G_GNUC_UNUSED const char *text)
{
	return channel->fd >= 0;
}

/* A '~' is a pause. */
ssize_t channel_read(G_GNUC_UNUSED const struct channel *channel, char *bytes,
		     G_GNUC_UNUSED size_t size)
{
	if (!polled || next == end)
		return 0;
	*bytes = (char)*next++;
	return *bytes != '~';
}

static void assert_possible(const struct light *light)
{
	struct error error;

	g_assert_true(isfinite(light->luminance) && light_check(light, &error));
}

static void take_reading(struct meter *meter, int64_t *now_ns)
{
	const struct meter_report *report = NULL;
	int silent_s = 0;

	polled = false;
	meter_start(meter, NULL, (struct place){ FIELD_WHITE, 0 }, *now_ns);
	polled = true;
	do {
		report = meter_poll(meter, *now_ns += SECOND_NS);
		silent_s += next == end;
		g_assert_true(silent_s < 300);
	} while (report->state == METER_BUSY);
	if (report->state == METER_READ)
		assert_possible(&report->light);
	else
		g_assert_true(report->message[0]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const kinds[] = { "bm7a:port", "sr3:port", "ca410:port", "cs100a:port",
					     "spotread" };
	g_autofree char *text = fuzz_text(data, size);
	struct error error = { 0 };
	struct light light;

	if (fuzz_accepted(meter_parse_typed(text, &light, &error), &error))
		assert_possible(&light);
	for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
		g_autoptr(Meter) meter = meter_create(kinds[i], &error);
		int64_t now_ns = 0;

		next = data;
		end = data + size;
		for (int readings = 0; readings < 3; readings++)
			take_reading(meter, &now_ns);
	}
	return 0;
}

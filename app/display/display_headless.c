#include <poll.h>

#include "app/display/backends.h"
#include "app/display/emulation.h"

struct headless {
	struct display display;
	struct emulation emulation;
};

static struct emulation *emulation_of(struct display *display)
{
	return &((struct headless *)display)->emulation;
}

static void destroy(struct display *display)
{
	emulation_finish(emulation_of(display));
	g_free(display);
}

static enum modeset set_timing(struct display *display, const struct timing *timing,
			       struct error *error)
{
	(void)error;
	emulation_resize(emulation_of(display), timing->h.active, timing->v.active);
	emulation_set_rate(emulation_of(display), timing_refresh_hz(timing));
	return MODESET_TAKEN;
}

static bool switch_off(struct display *display, struct error *error)
{
	(void)error;
	emulation_of(display)->due_ns = 0;
	return true;
}

static struct canvas canvas(struct display *display, size_t slot)
{
	return emulation_of(display)->slots[slot];
}

static bool present(struct display *display, size_t slot, int64_t now_ns)
{
	(void)slot;
	emulation_present(emulation_of(display), now_ns);
	return true;
}

static bool poll_event(struct display *display, int64_t now_ns, struct event *event)
{
	return emulation_poll(emulation_of(display), now_ns, event);
}

static void wait_event(struct display *display, int fd, int limit_ms)
{
	poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1,
	     emulation_limit_ms(emulation_of(display), limit_ms));
}

struct display *display_headless_create(void)
{
	static const struct display_ops ops = { destroy, set_timing, switch_off,	canvas,
						present, poll_event, .wait = wait_event };
	struct headless *headless = g_new0(struct headless, 1);

	headless->display = (struct display){ &ops,   BACKEND_HEADLESS, "none",
					      "none", .scale = 1,	.sink.connected = true };
	return &headless->display;
}

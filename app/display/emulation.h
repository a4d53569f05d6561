/* What the window and the headless display share: canvases in memory, and frames by the clock. */
#pragma once

#include "app/display/display.h"

struct emulation {
	struct canvas slots[DISPLAY_SLOTS];
	int64_t period_ns;
	int64_t due_ns; /* of the frame in flight; 0 for none */
};

void emulation_finish(struct emulation *emulation);

/* True where the size changed, which leaves both canvases black. */
bool emulation_resize(struct emulation *emulation, int32_t width, int32_t height);

void emulation_set_rate(struct emulation *emulation, double hz);
void emulation_present(struct emulation *emulation, int64_t now_ns);
bool emulation_poll(struct emulation *emulation, int64_t now_ns, struct event *event);

/* `limit_ms`, or less where a frame is due sooner. */
int emulation_limit_ms(const struct emulation *emulation, int limit_ms);

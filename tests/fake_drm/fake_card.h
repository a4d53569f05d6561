/* A libdrm that misbehaves as real drivers do. It is linked into panelbench-fake in place of the
 * real one, together with a clock that only moves while the program waits: hours take seconds,
 * and every run is the same.
 *
 * The cards are the files dri/card* of the current folder. Each is a JSON object:
 *
 *   modes          [[kHz, hdisplay, hsync_start, hsync_end, htotal, vdisplay, ...], ...]; the first
 *                  is preferred, and is lit at the start
 *   edid           a file; it is read at each probe
 *   connector, crtc   further properties: {"abm level": 3, "dither": "on|off", "CTM": true}. An
 *                  enum starts at its first entry, and true is a blob that is set
 *   refuses        a property that cannot be changed
 *   legacy, held, render_only, no_vblank, even_only      true or false
 *   fixed          sends the listed mode within 1 Hz of the request, or refuses, as i915 does
 *   only_hz        takes any mode, and sends this rate
 *   clock_step_khz, max_clock_khz     the clock is rounded down to a step, or refused
 *   drop_every     every such flip is a frame late; with `counter_stops`, that frame is not counted
 *   jitter_ns      of the vblank stamps
 *   unplugged_ms, stalled_ms, link_bad_ms, other_edid_ms      [from, until]
 *   signal         is raised at `signal_ms`, or without that inside the first modeset
 *   dump           a PPM file that gets each new picture
 *
 * A timing with a zero porch never flips, and rows are padded to 64 bytes. What the driver is asked
 * goes to the file `trace`, as lines of JSON whose `event` is test, commit or picture. */
#pragma once

#include <glib.h>
#include <jansson.h>
#include <stdbool.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define NS_PER_MS INT64_C(1000000)
#define FAKE_GAMMA_SIZE 256
#define FAKE_UPTIME_S 1000 /* what CLOCK_MONOTONIC reads at the start */

enum fake_object {
	FAKE_CONNECTOR = 10,
	FAKE_ENCODER,
	FAKE_CRTC,
	FAKE_PRIMARY,
	FAKE_OVERLAY,
	FAKE_CONSOLE_FB = 90,
	FAKE_FIRST_ENTRY = 70 /* of an enum, so that only a search by name finds the right one */
};

struct fake_property {
	uint32_t object;
	GQuark id; /* of its name */
	uint64_t value;
	const char *entries; /* "a|b" for an enum */
	bool is_blob;
};

struct fake_state {
	size_t count;
	struct fake_property at[64];
};

struct fake_buffer {
	uint32_t *pixels;
	uint32_t width, height, pitch_bytes;
};

struct fake_card {
	json_t *spec;
	struct fake_state state;
	GPtrArray *blobs;		/* of GBytes; an id is the index plus 1 */
	struct fake_buffer buffers[64]; /* by handle, which is also the framebuffer's id */
	uint16_t gamma[FAKE_GAMMA_SIZE];

	/* The scanout: vblank `first` fell at `first_ns`. */
	drmModeModeInfo mode;
	double period_ns;
	uint64_t first, flips, uncounted;
	int64_t first_ns;
	uint32_t picture; /* the first pixel of the last flip */

	bool in_flight, signalled;
	uint64_t due; /* the vblank of that flip */
	void *user_data;
};

/* fake_card.c */
struct fake_card *fake_card_load(int fd);
struct fake_card *fake_card_of(int fd); /* NULL for another kind of file */
bool fake_card_flag(const struct fake_card *card, const char *key);
int64_t fake_card_number(const struct fake_card *card, const char *key);
bool fake_card_during(const struct fake_card *card, const char *key);
drmModeModeInfo fake_card_mode(const struct fake_card *card,
			       size_t index); /* clock 0 past the last */
uint32_t fake_card_add_blob(struct fake_card *card, const void *data, size_t size);
struct fake_property *fake_state_find(struct fake_state *state, uint32_t object, const char *name);

/* fake_scanout.c. These return 0 or a negative errno. */
int fake_scanout_commit(struct fake_card *card, struct fake_state *next, bool test_only);
int fake_scanout_flip(struct fake_card *card, uint32_t fb_id, void *user_data);
int64_t fake_scanout_due_ns(const struct fake_card *card); /* INT64_MAX for never */

/* fake_system.c. The clock starts at 0. */
int64_t fake_clock_ns(void);
void fake_clock_advance(int64_t ns);

/* What the fake driver does with a mode, and when its frames come. */
#include <errno.h>
#include <malloc.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>

#include "tests/fake_drm/fake_card.h"

#define MODESET_NS (50 * NS_PER_MS)
#define FLIP_NS 100000

static void trace(const char *event, json_t *fields)
{
	FILE *file = fopen("trace", "a");

	json_object_update_new(fields, json_pack("{ss sI sI}", "event", event, "ms",
						 (json_int_t)(fake_clock_ns() / NS_PER_MS),
						 "heap_bytes", (json_int_t)mallinfo2().uordblks));
	json_dumpf(fields, file, JSON_COMPACT);
	json_decref(fields);
	fputc('\n', file);
	fclose(file);
}

static json_t *value_of(const struct fake_card *card, const struct fake_property *property)
{
	g_auto(GStrv) entries = g_strsplit(property->entries ? property->entries : "", "|", -1);
	GBytes *blob = property->is_blob && property->value
			       ? card->blobs->pdata[property->value - 1]
			       : NULL;

	if (property->entries)
		return json_string(entries[property->value - FAKE_FIRST_ENTRY]);
	return json_integer((json_int_t)(blob ? g_bytes_get_size(blob) : property->value));
}

static void trace_commit(struct fake_card *card)
{
	const drmModeModeInfo *m = &card->mode;
	json_t *fields = json_pack(
		"{s[iiiiiiiii] sb sb si}", "mode", m->clock, m->hdisplay, m->hsync_start,
		m->hsync_end, m->htotal, m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal,
		"console",
		fake_state_find(&card->state, FAKE_PRIMARY, "FB_ID")->value == FAKE_CONSOLE_FB,
		"overlay", fake_state_find(&card->state, FAKE_OVERLAY, "FB_ID")->value != 0,
		"gamma_top", card->gamma[FAKE_GAMMA_SIZE - 1]);

	for (size_t i = 0; i < card->state.count; i++)
		if (card->state.at[i].object <= FAKE_CRTC)
			json_object_set_new(fields, g_quark_to_string(card->state.at[i].id),
					    value_of(card, &card->state.at[i]));
	trace("commit", fields);
}

static double hz_of(drmModeModeInfo mode)
{
	return mode.clock * 1e3 / mode.htotal / mode.vtotal;
}

/* The rate that goes out for a request, or 0 for a refusal. */
static double sent_hz(const struct fake_card *card, drmModeModeInfo mode)
{
	const int64_t step_khz = MAX(fake_card_number(card, "clock_step_khz"), 1);
	const int64_t max_khz = fake_card_number(card, "max_clock_khz");

	if ((max_khz && mode.clock > max_khz) ||
	    (fake_card_flag(card, "even_only") &&
	     (mode.hdisplay | mode.hsync_start | mode.hsync_end | mode.htotal) & 1))
		return 0;
	if (json_object_get(card->spec, "only_hz"))
		return json_number_value(json_object_get(card->spec, "only_hz"));
	for (size_t i = 0; fake_card_flag(card, "fixed") && fake_card_mode(card, i).clock; i++)
		if (fabs(hz_of(fake_card_mode(card, i)) - hz_of(mode)) <= 1)
			return hz_of(fake_card_mode(card, i));
	mode.clock -= mode.clock % step_khz;
	return fake_card_flag(card, "fixed") ? 0 : hz_of(mode);
}

static uint64_t vblank_now(const struct fake_card *card)
{
	const double since_ns = (double)(fake_clock_ns() - card->first_ns);

	return card->first + (card->period_ns > 0 ? (uint64_t)(since_ns / card->period_ns) : 0);
}

static int64_t vblank_ns(const struct fake_card *card, uint64_t vblank)
{
	return card->first_ns + (int64_t)ceil((double)(vblank - card->first) * card->period_ns) + 1;
}

static int64_t stamp_ns(const struct fake_card *card, uint64_t vblank)
{
	const int64_t scatter = (int64_t)(vblank * vblank * 7919 % 201) - 100;

	return FAKE_UPTIME_S * INT64_C(1000000000) + vblank_ns(card, vblank) +
	       fake_card_number(card, "jitter_ns") * scatter / 100;
}

static bool changes_refused(const struct fake_card *card, const struct fake_state *next)
{
	const char *name = json_string_value(json_object_get(card->spec, "refuses"));

	for (size_t i = 0; name && i < next->count; i++)
		if (next->at[i].id == g_quark_from_string(name) &&
		    next->at[i].value != card->state.at[i].value)
			return true;
	return false;
}

int fake_scanout_commit(struct fake_card *card, struct fake_state *next, bool test_only)
{
	const uint64_t blob = fake_state_find(next, FAKE_CRTC, "MODE_ID")->value;
	const bool active = fake_state_find(next, FAKE_CRTC, "ACTIVE")->value;
	drmModeModeInfo mode = { 0 };

	if (active && blob)
		memcpy(&mode, g_bytes_get_data(card->blobs->pdata[blob - 1], NULL), sizeof(mode));
	if (test_only)
		trace("test", json_pack("{si}", "clock_khz", mode.clock));
	if (fake_card_flag(card, "held"))
		return -EACCES;
	if ((active && (!blob || sent_hz(card, mode) == 0)) || changes_refused(card, next))
		return -EINVAL;
	if (test_only)
		return 0;
	if (fake_card_number(card, "signal") && !fake_card_number(card, "signal_ms") &&
	    !card->signalled) {
		card->signalled = true;
		raise((int)fake_card_number(card, "signal"));
	}
	card->first = vblank_now(card) + 1;
	fake_clock_advance(MODESET_NS);
	card->first_ns = fake_clock_ns();
	card->period_ns = active ? 1e9 / sent_hz(card, mode) : 0;
	card->mode = mode;
	card->state = *next;
	card->in_flight = false;
	trace_commit(card);
	return 0;
}

static void dump(const struct fake_buffer *buffer, const char *path)
{
	FILE *file = fopen(path, "w");

	fprintf(file, "P6 %u %u 255\n", buffer->width, buffer->height);
	for (size_t y = 0; y < buffer->height; y++)
		for (size_t x = 0; x < buffer->width; x++)
			for (int shift = 16; shift >= 0; shift -= 8)
				fputc_unlocked(
					(uint8_t)(buffer->pixels[y * buffer->pitch_bytes / 4 + x] >>
						  shift),
					file);
	fclose(file);
}

int fake_scanout_flip(struct fake_card *card, uint32_t fb_id, void *user_data)
{
	const char *path = json_string_value(json_object_get(card->spec, "dump"));
	const struct fake_buffer *buffer = &card->buffers[fb_id];
	const int64_t drop_every = fake_card_number(card, "drop_every");
	struct fake_property *shown = fake_state_find(&card->state, FAKE_PRIMARY, "FB_ID");

	if (card->in_flight || card->period_ns == 0)
		return card->in_flight ? -EBUSY : -EINVAL;

	const bool dropped = drop_every && ++card->flips % drop_every == 0;

	card->uncounted += dropped && fake_card_flag(card, "counter_stops");
	fake_clock_advance(FLIP_NS);
	card->due = vblank_now(card) + 1 + dropped;
	card->in_flight = true;
	card->user_data = user_data;
	if (buffer->pixels[0] != card->picture)
		trace("picture", json_pack("{sI si}", "vblank", (json_int_t)card->due, "red",
					   buffer->pixels[0] >> 16 & 0xff));
	if (path && shown->value != fb_id)
		dump(buffer, path);
	card->picture = buffer->pixels[0];
	shown->value = fb_id;
	return 0;
}

int64_t fake_scanout_due_ns(const struct fake_card *card)
{
	const drmModeModeInfo *mode = &card->mode;

	if (card->in_flight && fake_card_flag(card, "no_vblank"))
		return fake_clock_ns(); /* at once */
	return !card->in_flight || fake_card_during(card, "stalled_ms") ||
			       mode->hsync_start == mode->hdisplay ||
			       mode->vsync_start == mode->vdisplay
		       ? INT64_MAX
		       : vblank_ns(card, card->due);
}

int drmHandleEvent(int fd, drmEventContextPtr evctx)
{
	struct fake_card *card = fake_card_of(fd);
	const int64_t at_ns = stamp_ns(card, card->due);

	if (fake_scanout_due_ns(card) > fake_clock_ns())
		return 0;
	card->in_flight = false;
	evctx->page_flip_handler(
		fd, fake_card_flag(card, "no_vblank") ? 0 : card->due - card->uncounted,
		at_ns / 1000000000, at_ns % 1000000000 / 1000, card->user_data);
	return 0;
}

int drmCrtcGetSequence(int fd, G_GNUC_UNUSED uint32_t crtcId, uint64_t *sequence, uint64_t *ns)
{
	const struct fake_card *card = fake_card_of(fd);

	if (fake_card_flag(card, "no_vblank"))
		return -EOPNOTSUPP;
	*sequence = vblank_now(card) - card->uncounted;
	*ns = stamp_ns(card, vblank_now(card));
	return 0;
}

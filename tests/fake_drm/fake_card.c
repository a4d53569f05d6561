#include "tests/fake_drm/fake_card.h"

static struct fake_card *cards[1024]; /* by file descriptor */

struct fake_card *fake_card_of(int fd)
{
	return fd >= 0 && fd < (int)G_N_ELEMENTS(cards) ? cards[fd] : NULL;
}

bool fake_card_flag(const struct fake_card *card, const char *key)
{
	return json_is_true(json_object_get(card->spec, key));
}

int64_t fake_card_number(const struct fake_card *card, const char *key)
{
	return json_integer_value(json_object_get(card->spec, key));
}

bool fake_card_during(const struct fake_card *card, const char *key)
{
	const json_t *span = json_object_get(card->spec, key);

	return fake_clock_ns() >= json_integer_value(json_array_get(span, 0)) * NS_PER_MS &&
	       fake_clock_ns() < json_integer_value(json_array_get(span, 1)) * NS_PER_MS;
}

drmModeModeInfo fake_card_mode(const struct fake_card *card, size_t index)
{
	int n[9] = { 0 };

	json_unpack(json_array_get(json_object_get(card->spec, "modes"), index), "[iiiiiiiii]", n,
		    n + 1, n + 2, n + 3, n + 4, n + 5, n + 6, n + 7, n + 8);
	return (drmModeModeInfo){ n[0],
				  n[1],
				  n[2],
				  n[3],
				  n[4],
				  0,
				  n[5],
				  n[6],
				  n[7],
				  n[8],
				  .flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
				  .type = index ? 0 : DRM_MODE_TYPE_PREFERRED };
}

uint32_t fake_card_add_blob(struct fake_card *card, const void *data, size_t size)
{
	g_autoptr(GBytes) blob = g_bytes_new(data, size);
	guint index = card->blobs->len;

	if (!g_ptr_array_find_with_equal_func(card->blobs, blob, g_bytes_equal, &index))
		g_ptr_array_add(card->blobs, g_bytes_ref(blob));
	return index + 1;
}

struct fake_property *fake_state_find(struct fake_state *state, uint32_t object, const char *name)
{
	const GQuark id = g_quark_from_string(name);

	for (size_t i = 0; i < state->count; i++)
		if (state->at[i].object == object && state->at[i].id == id)
			return &state->at[i];
	return NULL;
}

static struct fake_property *add(struct fake_card *card, uint32_t object, const char *name,
				 uint64_t value)
{
	struct fake_property *property = &card->state.at[card->state.count++];

	*property = (struct fake_property){ object, g_quark_from_string(name), .value = value };
	return property;
}

static void add_described(struct fake_card *card, uint32_t object, const char *key)
{
	const char *name = NULL;
	json_t *value = NULL;

	json_object_foreach (json_object_get(card->spec, key), name, value) {
		struct fake_property *property = add(card, object, name, json_integer_value(value));

		property->entries = json_string_value(value);
		property->is_blob = json_is_true(value);
		if (property->entries)
			property->value = FAKE_FIRST_ENTRY;
		if (property->is_blob)
			property->value = fake_card_add_blob(card, name, strlen(name));
	}
}

/* As the last desktop left it: lit, with an overlay on, and a ramp at half height. */
static void add_pipe(struct fake_card *card)
{
	const drmModeModeInfo mode = fake_card_mode(card, 0);
	const bool lit = mode.clock;

	add(card, FAKE_CONNECTOR, "CRTC_ID", lit ? FAKE_CRTC : 0);
	add(card, FAKE_CONNECTOR, "link-status", DRM_MODE_LINK_STATUS_GOOD);
	add(card, FAKE_CONNECTOR, "EDID", 0)->is_blob = true;
	add(card, FAKE_CRTC, "ACTIVE", lit);
	add(card, FAKE_CRTC, "MODE_ID", lit ? fake_card_add_blob(card, &mode, sizeof(mode)) : 0)
		->is_blob = true;
	for (uint32_t plane = FAKE_PRIMARY; plane <= FAKE_OVERLAY; plane++) {
		add(card, plane, "type",
		    plane == FAKE_PRIMARY ? DRM_PLANE_TYPE_PRIMARY : DRM_PLANE_TYPE_OVERLAY);
		add(card, plane, "FB_ID", lit ? FAKE_CONSOLE_FB : 0);
		add(card, plane, "CRTC_ID", lit ? FAKE_CRTC : 0);
	}
	for (size_t i = 0; i < FAKE_GAMMA_SIZE; i++)
		card->gamma[i] = i * 128;
}

struct fake_card *fake_card_load(int fd)
{
	json_t *spec = json_loadfd(fd, 0, NULL);

	if (!spec)
		return NULL;

	struct fake_card *card = g_new0(struct fake_card, 1);
	static GSList *kept; /* closing a card is not seen here, and its number is used again */

	kept = g_slist_prepend(kept, card);
	card->spec = spec;
	card->blobs = g_ptr_array_new();
	add_pipe(card);
	add_described(card, FAKE_CONNECTOR, "connector");
	add_described(card, FAKE_CRTC, "crtc");
	return cards[fd] = card;
}

#include "app/display/survey.h"

#include <math.h>

#include "app/panel/edid.h"

void survey_init(struct survey *survey, const char *device)
{
	char paths[KMS_MAX_CARDS][KMS_PATH_SIZE];
	const size_t count = device ? 1 : kms_card_list(paths);

	survey->count = 0;
	for (size_t i = 0; i < count; i++) {
		survey->cards[survey->count] = kms_card_create(device ? device : paths[i]);
		survey->count += survey->cards[survey->count] != NULL;
	}
}

void survey_finish(struct survey *survey)
{
	for (size_t i = 0; i < survey->count; i++)
		kms_card_destroy(survey->cards[i]);
	survey->count = 0;
}

/* Whether a connector can be driven, or with `connector` NULL a card; else why not. */
static bool check_usable(const struct kms_card *card, const struct kms_connector *connector,
			 struct error *error)
{
	if (card->access == KMS_ACCESS_DENIED)
		return error_untested(error,
				      "no permission to open %s\nJoin the group that owns it (sudo "
				      "usermod -aG video $USER), and log in again.",
				      card->path);
	if (card->access == KMS_ACCESS_MISSING)
		return error_untested(error,
				      "cannot open %s: %s\n`panelbench probe` lists the cards.",
				      card->path, g_strerror(card->code));
	if (card->access == KMS_ACCESS_NO_MODESET)
		return error_untested(error,
				      "%s has no connectors: it only renders, or is no DRM "
				      "card\n`panelbench probe` lists the cards.",
				      card->path);
	if (connector && !connector->connected)
		return error_untested(error,
				      "no panel is connected to %s\nConnect one with the power "
				      "off. Where the port cannot detect it, boot with video=%s:e.",
				      connector->name, connector->name);
	if (card->access == KMS_ACCESS_HELD)
		return error_untested(
			error,
			"cannot drive %s: another program (a desktop?) holds %s\nSwitch to a text "
			"console with Ctrl+Alt+F3, or add --backend window.",
			connector ? connector->name : "the card", card->path);
	return true;
}

/* A bench's panel is on eDP or LVDS sooner than on HDMI, and on a real card sooner than vkms. */
static int rank(const struct kms_card *card, const struct kms_connector *connector, bool to_drive)
{
	return 1 + 8 * connector->connected + 4 * (to_drive && card->access == KMS_ACCESS_MASTER) +
	       2 * !connector->is_virtual + connector->internal;
}

static void explain_absence(const struct survey *survey, const char *name, const char *names,
			    struct error *error)
{
	for (size_t i = 0; i < survey->count; i++)
		if (survey->cards[i]->access == KMS_ACCESS_DENIED) {
			check_usable(survey->cards[i], NULL, error);
			return;
		}
	if (survey->count == 0)
		error_set(error, STATUS_UNTESTED,
			  "there is no DRM card in /dev/dri\nLoad the display driver, and boot "
			  "without nomodeset. A container needs /dev/dri passed in.");
	else if (name && *names)
		error_set(error, STATUS_BAD_INPUT, "there is no connector \"%.40s\"\nThere are:%s.",
			  name, names);
	else
		check_usable(survey->cards[0], NULL, error);
}

struct kms_card *survey_take(struct survey *survey, const char *name, bool to_drive,
			     struct kms_connector **connector, struct error *error)
{
	g_autoptr(GString) names = g_string_new(NULL);
	size_t chosen = 0;
	int best = 0;

	for (size_t i = 0; i < survey->count; i++)
		for (size_t j = 0; j < survey->cards[i]->connector_count; j++) {
			struct kms_connector *each = &survey->cards[i]->connectors[j];

			g_string_append_printf(names, " %s", each->name);
			if ((name && g_ascii_strcasecmp(name, each->name) != 0) ||
			    rank(survey->cards[i], each, to_drive) <= best)
				continue;
			best = rank(survey->cards[i], each, to_drive);
			chosen = i;
			*connector = each;
		}
	if (best == 0) {
		explain_absence(survey, name, names->str, error);
		return NULL;
	}
	struct kms_card *card = survey->cards[chosen];

	if ((to_drive || !(*connector)->connected) && !check_usable(card, *connector, error))
		return NULL;
	survey->cards[chosen] = survey->cards[--survey->count];
	return card;
}

static struct timing timing_of(const drmModeModeInfo *mode)
{
	return (struct timing){
		"native",
		mode->clock,
		{ mode->hdisplay, mode->hsync_start - mode->hdisplay,
		  mode->hsync_end - mode->hsync_start, mode->htotal - mode->hsync_end,
		  mode->flags & DRM_MODE_FLAG_PHSYNC },
		{ mode->vdisplay, mode->vsync_start - mode->vdisplay,
		  mode->vsync_end - mode->vsync_start, mode->vtotal - mode->vsync_end,
		  mode->flags & DRM_MODE_FLAG_PVSYNC },
		mode->flags & DRM_MODE_FLAG_INTERLACE,
	};
}

drmModeModeInfo survey_mode_of(const struct timing *timing)
{
	const struct timing_axis *h = &timing->h;
	const struct timing_axis *v = &timing->v;
	drmModeModeInfo mode = {
		.clock = timing->clock_khz,
		.hdisplay = (uint16_t)h->active,
		.hsync_start = (uint16_t)(h->active + h->front_porch),
		.hsync_end = (uint16_t)(h->active + h->front_porch + h->sync),
		.htotal = (uint16_t)timing_total(h),
		.vdisplay = (uint16_t)v->active,
		.vsync_start = (uint16_t)(v->active + v->front_porch),
		.vsync_end = (uint16_t)(v->active + v->front_porch + v->sync),
		.vtotal = (uint16_t)timing_total(v),
		.vrefresh = (uint32_t)lround(timing_refresh_hz(timing)),
		.flags = (h->sync_positive ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
			 (v->sync_positive ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC),
		.type = DRM_MODE_TYPE_USERDEF,
	};

	g_snprintf(mode.name, sizeof(mode.name), "%dx%d", h->active, v->active);
	return mode;
}

void survey_read_sink(const struct kms_connector *connector, struct sink *sink)
{
	struct error flaw;

	g_clear_pointer(&sink->edid, g_bytes_unref);
	*sink = (struct sink){
		.connected = connector->connected,
		.internal = connector->internal,
		.link_bad = connector->link_bad,
		.native = timing_of(&connector->native),
		.width_mm = connector->width_mm,
		.height_mm = connector->height_mm,
		.edid = g_bytes_new(connector->edid, connector->edid_size),
	};
	sink->has_native = connector->mode_count > 0 && timing_check(&sink->native, &flaw);
}

bool survey_find_sink(const char *device, const char *name, struct sink *sink, struct error *error)
{
	struct kms_connector *connector = NULL;
	struct survey survey;

	survey_init(&survey, device);

	struct kms_card *card = survey_take(&survey, name, false, &connector, error);
	const bool found = card;

	if (found)
		survey_read_sink(connector, sink);
	kms_card_destroy(card);
	survey_finish(&survey);
	return found;
}

static json_t *usability(const struct kms_card *card, const struct kms_connector *connector)
{
	struct error error;
	const bool usable = check_usable(card, connector, &error);

	return json_pack("{sb so}", "usable", usable, "reason",
			 document_text(usable ? NULL : error.text));
}

static json_t *connector_to_json(const struct kms_card *card, const struct kms_connector *connector)
{
	const struct timing native = timing_of(&connector->native);
	json_t *object = usability(card, connector);
	struct edid edid;
	struct error error;
	const bool readable = edid_parse(&edid, connector->edid, connector->edid_size, &error);

	json_object_update_new(
		object, json_pack("{ss sb sb si so si so}", "name", connector->name, "connected",
				  connector->connected, "virtual", connector->is_virtual, "modes",
				  (int)connector->mode_count, "native",
				  connector->mode_count ? timing_to_json(&native) : json_null(),
				  "edid_bytes", (int)connector->edid_size, "part",
				  document_text(readable ? edid.part : NULL)));
	return object;
}

json_t *survey_to_json(const struct survey *survey)
{
	json_t *cards = json_array();

	for (size_t i = 0; i < survey->count; i++) {
		const struct kms_card *card = survey->cards[i];
		json_t *object = usability(card, NULL);
		json_t *connectors = json_array();

		for (size_t j = 0; j < card->connector_count; j++)
			json_array_append_new(connectors,
					      connector_to_json(card, &card->connectors[j]));
		json_object_update_new(object,
				       json_pack("{so so sb so}", "path", document_text(card->path),
						 "driver", document_text(card->driver), "atomic",
						 card->atomic, "connectors", connectors));
		json_array_append_new(cards, object);
	}
	return cards;
}

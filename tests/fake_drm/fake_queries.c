/* libdrm's calls that only look. Parameters keep the names of libdrm's headers. */
#include "tests/fake_drm/fake_card.h"

#define COPY(type, ...) g_memdup2(&(type){ __VA_ARGS__ }, sizeof(type))

static uint32_t connectors[] = { FAKE_CONNECTOR };
static uint32_t encoders[] = { FAKE_ENCODER };
static uint32_t crtcs[] = { FAKE_CRTC };
static uint32_t planes[] = { FAKE_OVERLAY, FAKE_PRIMARY };

static uint64_t value_of(int fd, uint32_t object, const char *name)
{
	return fake_state_find(&fake_card_of(fd)->state, object, name)->value;
}

drmVersionPtr drmGetVersion(int fd)
{
	static char name[] = "fake";

	return fake_card_load(fd) ? COPY(drmVersion, .name = name) : NULL;
}

int drmSetClientCap(int fd, uint64_t capability, G_GNUC_UNUSED uint64_t value)
{
	return -(capability == DRM_CLIENT_CAP_ATOMIC && fake_card_flag(fake_card_of(fd), "legacy"));
}

int drmIsMaster(int fd)
{
	return !fake_card_flag(fake_card_of(fd), "held");
}

drmModeResPtr drmModeGetResources(int fd)
{
	return fake_card_flag(fake_card_of(fd), "render_only")
		       ? NULL
		       : COPY(drmModeRes, .count_crtcs = 1, .crtcs = crtcs, .count_connectors = 1,
			      .connectors = connectors);
}

const char *drmModeGetConnectorTypeName(G_GNUC_UNUSED uint32_t connector_type)
{
	return "eDP";
}

drmModeConnectorPtr drmModeGetConnectorCurrent(int fd, uint32_t connector_id)
{
	const struct fake_card *card = fake_card_of(fd);
	const bool unplugged = fake_card_during(card, "unplugged_ms");
	const int count =
		unplugged ? 0 : (int)json_array_size(json_object_get(card->spec, "modes"));
	drmModeModeInfo *modes = g_new(drmModeModeInfo, count);

	for (int i = 0; i < count; i++)
		modes[i] = fake_card_mode(card, i);
	return COPY(drmModeConnector, connector_id, FAKE_ENCODER, DRM_MODE_CONNECTOR_eDP, 1,
		    unplugged ? DRM_MODE_DISCONNECTED : DRM_MODE_CONNECTED, .count_modes = count,
		    .modes = modes, .count_encoders = 1, .encoders = encoders);
}

drmModeConnectorPtr drmModeGetConnector(int fd, uint32_t connectorId)
{
	struct fake_card *card = fake_card_of(fd);
	const char *path = json_string_value(json_object_get(card->spec, "edid"));
	g_autofree char *edid = NULL;
	gsize size = 0;

	if (path && !fake_card_during(card, "unplugged_ms"))
		g_file_get_contents(path, &edid, &size, NULL);
	if (size >= 128 && fake_card_during(card, "other_edid_ms")) {
		edid[12]++; /* the serial number, and the checksum */
		edid[127]--;
	}
	fake_state_find(&card->state, FAKE_CONNECTOR, "EDID")->value =
		size ? fake_card_add_blob(card, edid, size) : 0;
	if (fake_card_during(card, "link_bad_ms"))
		fake_state_find(&card->state, FAKE_CONNECTOR, "link-status")->value =
			DRM_MODE_LINK_STATUS_BAD;
	return drmModeGetConnectorCurrent(fd, connectorId);
}

drmModeEncoderPtr drmModeGetEncoder(int fd, uint32_t encoder_id)
{
	return COPY(drmModeEncoder, encoder_id, .crtc_id = value_of(fd, FAKE_CONNECTOR, "CRTC_ID"),
		    .possible_crtcs = 1);
}

drmModeCrtcPtr drmModeGetCrtc(int fd, uint32_t crtcId)
{
	const uint64_t blob = value_of(fd, FAKE_CRTC, "MODE_ID");
	drmModeCrtc *crtc = COPY(drmModeCrtc, crtcId, value_of(fd, FAKE_PRIMARY, "FB_ID"),
				 .mode_valid = blob != 0, .gamma_size = FAKE_GAMMA_SIZE);

	if (blob)
		memcpy(&crtc->mode,
		       g_bytes_get_data(fake_card_of(fd)->blobs->pdata[blob - 1], NULL),
		       sizeof(crtc->mode));
	return crtc;
}

int drmModeCrtcGetGamma(int fd, G_GNUC_UNUSED uint32_t crtc_id, uint32_t size, uint16_t *red,
			uint16_t *green, uint16_t *blue)
{
	for (uint32_t i = 0; i < size; i++)
		red[i] = green[i] = blue[i] = fake_card_of(fd)->gamma[i];
	return 0;
}

drmModePlaneResPtr drmModeGetPlaneResources(G_GNUC_UNUSED int fd)
{
	return COPY(drmModePlaneRes, G_N_ELEMENTS(planes), planes);
}

drmModePlanePtr drmModeGetPlane(int fd, uint32_t plane_id)
{
	return COPY(drmModePlane, .plane_id = plane_id,
		    .crtc_id = value_of(fd, plane_id, "CRTC_ID"), .possible_crtcs = 1);
}

drmModeObjectPropertiesPtr drmModeObjectGetProperties(int fd, uint32_t object_id,
						      G_GNUC_UNUSED uint32_t object_type)
{
	const struct fake_state *state = &fake_card_of(fd)->state;
	drmModeObjectProperties *list =
		COPY(drmModeObjectProperties, 0, g_new(uint32_t, state->count),
		     g_new(uint64_t, state->count));

	for (size_t i = 0; i < state->count; i++)
		if (state->at[i].object == object_id) {
			list->props[list->count_props] = state->at[i].id;
			list->prop_values[list->count_props++] = state->at[i].value;
		}
	return list;
}

drmModePropertyPtr drmModeGetProperty(int fd, uint32_t propertyId)
{
	const struct fake_property *property = fake_card_of(fd)->state.at;

	while (property->id != propertyId)
		property++;

	g_auto(GStrv) entries = g_strsplit(property->entries ? property->entries : "", "|", -1);
	drmModePropertyRes *info =
		COPY(drmModePropertyRes, propertyId,
		     property->is_blob	 ? DRM_MODE_PROP_BLOB
		     : property->entries ? DRM_MODE_PROP_ENUM
					 : DRM_MODE_PROP_RANGE,
		     .count_enums = (int)g_strv_length(entries),
		     .enums = g_new(struct drm_mode_property_enum, g_strv_length(entries)));

	g_strlcpy(info->name, g_quark_to_string(propertyId), sizeof(info->name));
	for (int i = 0; i < info->count_enums; i++) {
		info->enums[i].value = FAKE_FIRST_ENTRY + i;
		g_strlcpy(info->enums[i].name, entries[i], sizeof(info->enums[i].name));
	}
	return info;
}

drmModePropertyBlobPtr drmModeGetPropertyBlob(int fd, uint32_t blob_id)
{
	GBytes *blob = fake_card_of(fd)->blobs->pdata[blob_id - 1];

	return COPY(drmModePropertyBlobRes, blob_id, g_bytes_get_size(blob),
		    (void *)g_bytes_get_data(blob, NULL));
}

/* clang-format off */
void drmFreeVersion(drmVersionPtr ptr) { g_free(ptr); }
void drmModeFreeResources(drmModeResPtr ptr) { g_free(ptr); }
void drmModeFreeEncoder(drmModeEncoderPtr ptr) { g_free(ptr); }
void drmModeFreeCrtc(drmModeCrtcPtr ptr) { g_free(ptr); }
void drmModeFreePlane(drmModePlanePtr ptr) { g_free(ptr); }
void drmModeFreePlaneResources(drmModePlaneResPtr ptr) { g_free(ptr); }
void drmModeFreePropertyBlob(drmModePropertyBlobPtr ptr) { g_free(ptr); }
/* clang-format on */

void drmModeFreeConnector(drmModeConnectorPtr ptr)
{
	g_free(ptr->modes);
	g_free(ptr);
}

void drmModeFreeProperty(drmModePropertyPtr ptr)
{
	g_free(ptr->enums);
	g_free(ptr);
}

void drmModeFreeObjectProperties(drmModeObjectPropertiesPtr ptr)
{
	g_free(ptr->props);
	g_free(ptr->prop_values);
	g_free(ptr);
}

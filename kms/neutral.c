#include "kms/neutral.h"

enum owner {
	CONNECTOR,
	CRTC,
	PLANE
};

static const struct row {
	const char *name;
	const char *entry; /* of an enum; NULL for `value` */
	uint64_t value;
	enum owner owner;
	bool record_only;
} rows[] = {
	{ "GAMMA_LUT", .owner = CRTC },
	{ "DEGAMMA_LUT", .owner = CRTC },
	{ "CTM", .owner = CRTC },
	{ "VRR_ENABLED", .owner = CRTC },
	{ "Broadcast RGB", "Full", .owner = CONNECTOR },
	{ "Colorspace", "Default", .owner = CONNECTOR },
	{ "HDR_OUTPUT_METADATA", .owner = CONNECTOR },
	{ "abm level", .owner = CONNECTOR },
	{ "adaptive backlight modulation", "off", .owner = CONNECTOR },
	{ "dithering mode", "off", .owner = CONNECTOR },
	{ "dither", "off", .owner = CONNECTOR },
	{ "underscan", "off", .owner = CONNECTOR },
	{ "left margin", .owner = CONNECTOR },
	{ "right margin", .owner = CONNECTOR },
	{ "top margin", .owner = CONNECTOR },
	{ "bottom margin", .owner = CONNECTOR },
	{ "scaling mode", "None", .owner = CONNECTOR },
	{ "max bpc", .owner = CONNECTOR, .record_only = true },
	{ "rotation", "rotate-0", .owner = PLANE },
	{ "alpha", .value = 0xffff, .owner = PLANE },
};

#define ROW_COUNT (sizeof(rows) / sizeof(rows[0]))
_Static_assert(ROW_COUNT <= KMS_MAX_SETTINGS, "every setting can be recorded");

static bool find(int fd, const struct kms_pipe *pipe, const struct row *row,
		 struct kms_property *property)
{
	const struct kms_object objects[] = { pipe->connector, pipe->crtc, pipe->plane };

	return kms_property_find(fd, objects[row->owner], row->name, property);
}

void kms_neutral_request(const struct kms_pipe *pipe, struct kms_state *request)
{
	for (const struct row *row = rows; row < rows + ROW_COUNT; row++) {
		struct kms_property property;

		if (row->record_only || !find(request->fd, pipe, row, &property))
			continue;
		property.value = row->value;
		if (!row->entry || kms_property_choose(request->fd, &property, row->entry))
			kms_state_put(request, property);
	}
}

size_t kms_neutral_read(int fd, const struct kms_pipe *pipe,
			struct kms_setting settings[KMS_MAX_SETTINGS])
{
	size_t count = 0;

	for (const struct row *row = rows; row < rows + ROW_COUNT; row++) {
		struct kms_property property;

		if (!find(fd, pipe, row, &property))
			continue;
		settings[count].name = row->name;
		kms_property_describe(fd, &property, settings[count].value,
				      sizeof(settings[count].value));
		count++;
	}
	return count;
}

/* Leaves card0 as a desktop may: with half the blue, and limited range. */
#include "kms/card.h"
#include "kms/pipe.h"

int main(void)
{
	struct kms_card *card = kms_card_create("/dev/dri/card0");
	struct kms_state request = { .fd = card->fd };
	struct drm_color_lut ramp[256];
	struct kms_pipe pipe;
	uint32_t blob_id = 0;

	for (uint16_t i = 0; i < 256; i++)
		ramp[i] =
			(struct drm_color_lut){ .red = i * 257, .green = i * 257, .blue = i * 128 };
	if (!kms_pipe_find(card->fd, card->connectors[0].id, &pipe) ||
	    drmModeCreatePropertyBlob(card->fd, ramp, sizeof(ramp), &blob_id) != 0)
		return 1;
	kms_state_set(&request, pipe.crtc, "GAMMA_LUT", blob_id);
	kms_state_set(&request, pipe.connector, "Broadcast RGB", 2);

	const int result = kms_state_commit(&request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);

	kms_card_destroy(card);
	return result != 0 || request.count != 2;
}

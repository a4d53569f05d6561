#include <stdlib.h>

#include "kms/commit.h"
#include "kms/neutral.h"

static void set_gamma(const struct kms_commit *commit, uint16_t *ramps)
{
	const size_t size = (size_t)commit->saved_crtc->gamma_size;

	drmModeCrtcSetGamma(commit->fd, commit->pipe.crtc.id, (uint32_t)size, ramps, ramps + size,
			    ramps + 2 * size);
}

/* Drivers of this age have no GAMMA_LUT to clear: the ramp is loaded straight. */
static void straighten_gamma(struct kms_commit *commit)
{
	const size_t size = commit->saved_crtc ? (size_t)commit->saved_crtc->gamma_size : 0;
	uint16_t *ramps = size > 1 ? calloc(3 * size, sizeof(*ramps)) : NULL;

	if (!ramps)
		return;
	if (!commit->saved_gamma) {
		uint16_t *saved = calloc(3 * size, sizeof(*saved));

		if (saved && drmModeCrtcGetGamma(commit->fd, commit->pipe.crtc.id, (uint32_t)size,
						 saved, saved + size, saved + 2 * size) == 0)
			commit->saved_gamma = saved;
		else
			free(saved);
	}
	for (size_t i = 0; i < 3 * size; i++)
		ramps[i] = (uint16_t)(i % size * UINT16_MAX / (size - 1));
	set_gamma(commit, ramps);
	free(ramps);
}

static int switch_off(struct kms_commit *commit)
{
	return drmModeSetCrtc(commit->fd, commit->pipe.crtc.id, 0, 0, 0, NULL, 0, NULL);
}

static int modeset(struct kms_commit *commit, const drmModeModeInfo *mode, uint32_t fb_id)
{
	struct kms_state neutral = { .fd = commit->fd };
	drmModeModeInfo copy = *mode;

	kms_neutral_request(&commit->pipe, &neutral);
	kms_state_remember(&commit->saved, &neutral);
	if (commit->inherited)
		switch_off(commit);
	kms_state_apply_each(&neutral);

	const int result = drmModeSetCrtc(commit->fd, commit->pipe.crtc.id, fb_id, 0, 0,
					  &commit->pipe.connector.id, 1, &copy);

	if (result == 0) {
		kms_pipe_isolate_legacy(commit->fd, &commit->pipe);
		straighten_gamma(commit);
	}
	return result;
}

static int flip(struct kms_commit *commit, uint32_t fb_id, void *user_data)
{
	return drmModePageFlip(commit->fd, commit->pipe.crtc.id, fb_id, DRM_MODE_PAGE_FLIP_EVENT,
			       user_data);
}

static int restore(struct kms_commit *commit)
{
	drmModeCrtc *crtc = commit->saved_crtc;

	if (commit->saved_gamma)
		set_gamma(commit, commit->saved_gamma);
	kms_state_apply_each(&commit->saved);
	if (crtc && crtc->mode_valid &&
	    drmModeSetCrtc(commit->fd, crtc->crtc_id, crtc->buffer_id, crtc->x, crtc->y,
			   &commit->pipe.connector.id, 1, &crtc->mode) == 0)
		return 0;
	return switch_off(commit);
}

const struct kms_commit_ops kms_commit_legacy = { modeset, flip, switch_off, restore };

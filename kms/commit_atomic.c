#include "kms/commit.h"
#include "kms/neutral.h"

#define TEST (DRM_MODE_ATOMIC_TEST_ONLY | DRM_MODE_ATOMIC_ALLOW_MODESET)

static void request_mode(const struct kms_pipe *pipe, const drmModeModeInfo *mode, uint32_t blob_id,
			 uint32_t fb_id, struct kms_state *request)
{
	const struct {
		const char *name;
		uint64_t value;
	} plane[] = {
		{ "FB_ID", fb_id },
		{ "CRTC_ID", pipe->crtc.id },
		{ "SRC_X", 0 },
		{ "SRC_Y", 0 },
		{ "SRC_W", (uint64_t)mode->hdisplay << 16 },
		{ "SRC_H", (uint64_t)mode->vdisplay << 16 },
		{ "CRTC_X", 0 },
		{ "CRTC_Y", 0 },
		{ "CRTC_W", mode->hdisplay },
		{ "CRTC_H", mode->vdisplay },
	};

	kms_pipe_isolate(pipe, request);
	kms_state_set(request, pipe->connector, "CRTC_ID", pipe->crtc.id);
	kms_state_set(request, pipe->connector, "link-status", DRM_MODE_LINK_STATUS_GOOD);
	kms_state_set(request, pipe->crtc, "MODE_ID", blob_id);
	kms_state_set(request, pipe->crtc, "ACTIVE", 1);
	for (size_t i = 0; i < sizeof(plane) / sizeof(plane[0]); i++)
		kms_state_set(request, pipe->plane, plane[i].name, plane[i].value);
}

/* Adds the neutral settings that the driver takes, so that one it refuses is not blamed on the
 * mode. Returns the test's result for the request as it is left. */
static int add_neutral(const struct kms_pipe *pipe, struct kms_state *request)
{
	const size_t bare_count = request->count;
	struct kms_state neutral = { .fd = request->fd };

	kms_neutral_request(pipe, &neutral);
	kms_state_merge(request, &neutral);
	if (kms_state_commit(request, TEST, NULL) == 0)
		return 0;
	request->count = bare_count;

	const int result = kms_state_commit(request, TEST, NULL);

	for (size_t i = 0; i < neutral.count && result == 0; i++) {
		const size_t count = request->count;

		kms_state_put(request, neutral.items[i]);
		if (kms_state_commit(request, TEST, NULL) != 0)
			request->count = count;
	}
	return result;
}

static int switch_off(struct kms_commit *commit)
{
	struct kms_state request = { .fd = commit->fd };

	kms_state_set(&request, commit->pipe.crtc, "ACTIVE", 0);
	kms_state_remember(&commit->saved, &request);
	return kms_state_commit(&request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
}

static int modeset(struct kms_commit *commit, const drmModeModeInfo *mode, uint32_t fb_id)
{
	struct kms_state request = { .fd = commit->fd };
	uint32_t blob_id = 0;
	int result = drmModeCreatePropertyBlob(commit->fd, mode, sizeof(*mode), &blob_id);

	if (result != 0)
		return result;
	kms_property_find(commit->fd, commit->pipe.plane, "FB_ID", &commit->fb);
	request_mode(&commit->pipe, mode, blob_id, fb_id, &request);
	result = add_neutral(&commit->pipe, &request);
	if (result == 0) {
		kms_state_remember(&commit->saved, &request);
		if (commit->inherited)
			switch_off(commit);
		result = kms_state_commit(&request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
	}
	drmModeDestroyPropertyBlob(commit->fd, blob_id);
	return result;
}

static int flip(struct kms_commit *commit, uint32_t fb_id, void *user_data)
{
	struct kms_state request = { .fd = commit->fd, .count = 1, .items = { commit->fb } };

	request.items[0].value = fb_id;
	return kms_state_commit(&request, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT,
				user_data);
}

static int restore(struct kms_commit *commit)
{
	struct kms_state dark = commit->saved;

	if (dark.count == 0 || kms_state_commit(&dark, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL) == 0)
		return 0;
	/* The old picture has gone with its owner, or the old mode is refused now. The settings
	 * still go back, and the console lights the pipe again when the card is closed. */
	for (size_t i = 0; i < dark.count; i++)
		if (dark.items[i].id == commit->fb.id) {
			dark.items[i].value = 0;
			kms_state_set(&dark, dark.items[i].object, "CRTC_ID", 0);
		}
	kms_pipe_isolate(&commit->pipe, &dark);
	kms_state_set(&dark, commit->pipe.connector, "CRTC_ID", 0);
	kms_state_set(&dark, commit->pipe.crtc, "MODE_ID", 0);
	kms_state_set(&dark, commit->pipe.crtc, "ACTIVE", 0);
	return kms_state_commit(&dark, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
}

const struct kms_commit_ops kms_commit_atomic = { modeset, flip, switch_off, restore };

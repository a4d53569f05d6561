/* The two ways to program a pipe, behind one table. Private to this library. */
#pragma once

#include <xf86drmMode.h>

#include "kms/pipe.h"

struct kms_commit {
	int fd;
	struct kms_pipe pipe;
	struct kms_state saved; /* the first value seen of each property that was touched */
	struct kms_property fb; /* atomic: the plane's FB_ID */
	/* Someone else set the pipe up. Given the mode that it runs already, a driver would keep
	 * the firmware's clock and link, so the first modeset starts from off. */
	bool inherited;
	drmModeCrtc *saved_crtc;
	uint16_t *saved_gamma; /* legacy: three ramps of saved_crtc->gamma_size */
};

/* Each returns 0 or a negative errno. */
struct kms_commit_ops {
	int (*modeset)(struct kms_commit *commit, const drmModeModeInfo *mode, uint32_t fb_id);
	/* Queues a flip, whose event carries `user_data`. */
	int (*flip)(struct kms_commit *commit, uint32_t fb_id, void *user_data);
	int (*switch_off)(struct kms_commit *commit);
	int (*restore)(struct kms_commit *commit);
};

extern const struct kms_commit_ops kms_commit_atomic;
extern const struct kms_commit_ops kms_commit_legacy;

/* The settings under which a source alters pixels least: no colour correction, limited range,
 * dithering, scaling or adaptive backlight. A driver offers some, and may dither regardless. */
#pragma once

#include "kms/pipe.h"

#define KMS_MAX_SETTINGS 32

struct kms_setting {
	const char *name;
	char value[32];
};

/* Adds the neutral value of each setting that the pipe offers. */
void kms_neutral_request(const struct kms_pipe *pipe, struct kms_state *request);

/* Reads back what those settings hold now, for the record. Returns their number. */
size_t kms_neutral_read(int fd, const struct kms_pipe *pipe,
			struct kms_setting settings[KMS_MAX_SETTINGS]);

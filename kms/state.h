/* A list of property values that is applied as one: a request, or what to put back. */
#pragma once

#include "kms/property.h"

#define KMS_STATE_MAX 192

struct kms_state {
	int fd;
	size_t count;
	struct kms_property items[KMS_STATE_MAX];
};

/* Adds or replaces one value. */
void kms_state_put(struct kms_state *state, struct kms_property property);

/* The same by name. A property that the object lacks is passed over. */
void kms_state_set(struct kms_state *state, struct kms_object object, const char *name,
		   uint64_t value);

void kms_state_merge(struct kms_state *state, const struct kms_state *other);

/* Adds to `saved` the present value of each property of `request` that it lacks. A blob is
 * copied, since the kernel frees the original once it is replaced. */
void kms_state_remember(struct kms_state *saved, const struct kms_state *request);

/* One atomic commit. Returns 0 or a negative errno. */
int kms_state_commit(const struct kms_state *state, uint32_t flags, void *user_data);

/* Sets each value on its own, as a driver without atomic needs. Refusals are passed over. */
void kms_state_apply_each(const struct kms_state *state);

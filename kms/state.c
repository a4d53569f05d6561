#include "kms/state.h"

#include <errno.h>
#include <stdlib.h>
#include <xf86drmMode.h>

static size_t position(const struct kms_state *state, const struct kms_property *property)
{
	size_t i = 0;

	while (i < state->count && (state->items[i].object.id != property->object.id ||
				    state->items[i].id != property->id))
		i++;
	return i;
}

void kms_state_put(struct kms_state *state, struct kms_property property)
{
	const size_t i = position(state, &property);

	if (i == KMS_STATE_MAX)
		return;
	state->items[i] = property;
	state->count += i == state->count;
}

void kms_state_set(struct kms_state *state, struct kms_object object, const char *name,
		   uint64_t value)
{
	struct kms_property property;

	if (!kms_property_find(state->fd, object, name, &property))
		return;
	property.value = value;
	kms_state_put(state, property);
}

void kms_state_merge(struct kms_state *state, const struct kms_state *other)
{
	for (size_t i = 0; i < other->count; i++)
		kms_state_put(state, other->items[i]);
}

static uint64_t present_value(int fd, const struct kms_property *property)
{
	drmModeObjectProperties *list =
		drmModeObjectGetProperties(fd, property->object.id, property->object.type);
	uint64_t value = 0;

	for (uint32_t i = 0; list && i < list->count_props; i++)
		if (list->props[i] == property->id)
			value = list->prop_values[i];
	drmModeFreeObjectProperties(list);
	return value;
}

static uint32_t own_blob(int fd, uint64_t blob_id)
{
	size_t size = 0;
	uint8_t *data = kms_property_copy_blob(fd, blob_id, &size);
	uint32_t copy = 0;

	if (data)
		drmModeCreatePropertyBlob(fd, data, size, &copy);
	free(data);
	return copy;
}

void kms_state_remember(struct kms_state *saved, const struct kms_state *request)
{
	for (size_t i = 0; i < request->count; i++) {
		struct kms_property property = request->items[i];

		if (position(saved, &property) < saved->count)
			continue;
		property.value = present_value(saved->fd, &property);
		if (property.is_blob)
			property.value = own_blob(saved->fd, property.value);
		kms_state_put(saved, property);
	}
}

int kms_state_commit(const struct kms_state *state, uint32_t flags, void *user_data)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	int result = request ? 0 : -ENOMEM;

	for (size_t i = 0; i < state->count && result >= 0; i++)
		result = drmModeAtomicAddProperty(request, state->items[i].object.id,
						  state->items[i].id, state->items[i].value);
	if (result >= 0)
		result = drmModeAtomicCommit(state->fd, request, flags, user_data);
	drmModeAtomicFree(request);
	return result;
}

void kms_state_apply_each(const struct kms_state *state)
{
	for (size_t i = 0; i < state->count; i++) {
		const struct kms_property *item = &state->items[i];

		drmModeObjectSetProperty(state->fd, item->object.id, item->object.type, item->id,
					 item->value);
	}
}

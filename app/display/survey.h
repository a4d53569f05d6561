/* The machine's cards and connectors: which one to drive, and why one cannot be. */
#pragma once

#include "app/display/display.h"
#include "kms/card.h"

struct survey {
	size_t count;
	struct kms_card *cards[KMS_MAX_CARDS];
};

/* Opens `device`, or every card. Cards swap numbers between boots, so none is assumed. */
void survey_init(struct survey *survey, const char *device);
void survey_finish(struct survey *survey);

/* Takes the card of the best connector, or of the one named, out of the survey. With `to_drive`
 * it must be free to drive; without, it need only be connected. NULL with an error. */
struct kms_card *survey_take(struct survey *survey, const char *name, bool to_drive,
			     struct kms_connector **connector, struct error *error);

/* Replaces `sink` with what the connector holds. */
void survey_read_sink(const struct kms_connector *connector, struct sink *sink);

/* What is connected, even under a desktop. The caller unrefs `sink->edid`. */
bool survey_find_sink(const char *device, const char *name, struct sink *sink, struct error *error);

json_t *survey_to_json(const struct survey *survey);

drmModeModeInfo survey_mode_of(const struct timing *timing);

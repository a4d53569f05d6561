/* Which panel an EDID belongs to. Makers reuse product codes, so the part text decides; the code
 * and the size only support it. */
#pragma once

#include "app/panel/catalog.h"

enum match {
	MATCH_NONE,
	MATCH_LIKELY,
	MATCH_EXACT
};

struct identity {
	bool readable; /* `edid` is valid */
	struct edid edid;
	enum match match;
	const struct profile *profile; /* borrowed from the catalog; NULL with MATCH_NONE */
	struct findings findings; /* the EDID's flaws, then its differences from the datasheet */
};

const char *match_name(enum match match);

enum match identity_match(const struct edid *edid, const struct profile *profile);

/* False, with `identity` saying the same as a finding, where the bytes are no EDID. */
bool identity_init(struct identity *identity, const struct catalog *catalog, const uint8_t *bytes,
		   size_t size, struct error *error);

/* Whether the EDID shows that the panel is not the one that `profile` describes. */
bool identity_contradicts(const struct identity *identity, const struct profile *profile);

/* Whether the EDID is one that `timing --format edid` wrote, and so not the panel's own. */
bool identity_is_override(const struct identity *identity);

json_t *identity_to_json(const struct identity *identity, const uint8_t *bytes, size_t size);

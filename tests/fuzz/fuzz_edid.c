/* An EDID, binary or in a dump, through to its match. */
#include "app/panel/edid_dump.h"
#include "app/panel/identity.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct identity identity;
	struct error error = { 0 };
	uint32_t others = 0;
	g_autoptr(GBytes) edid = edid_dump_read("fuzz", data, size, &others, &error);

	if (!fuzz_accepted(edid, &error))
		return 0;

	const uint8_t *bytes = g_bytes_get_data(edid, &size);

	g_assert_true(edid_has_header(bytes, size));
	fuzz_accepted(identity_init(&identity, fuzz_catalog(), bytes, size, &error), &error);

	json_auto_t *result = identity_to_json(&identity, bytes, size);

	g_assert_true(json_array_size(json_object_get(result, "timings")) ==
		      identity.edid.timing_count);
	g_assert_true(identity.match != MATCH_EXACT || edid_block_sum(bytes) == 0);
	for (const char *c = identity.edid.part; *c; c++)
		g_assert_true(g_ascii_isprint(*c));
	return 0;
}

/* Any bytes become lines of UTF-8, and a line a finite number or a refusal. */
#include "app/meters/channel.h"
#include "app/panel/range.h"
#include "app/text/lines.h"
#include "app/text/words.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	g_autoptr(Lines) lines = lines_from_memory("fuzz", data, size);
	struct error error = { 0 };

	for (const char *line = lines_next(lines); line; line = lines_next(lines)) {
		g_autofree char *safe = words_printable(line, false);
		struct serial_line serial = { 0 };
		struct range range;
		double number = 0;
		uint32_t whole = 0;

		g_assert_true(g_utf8_validate(line, -1, NULL) && !strpbrk(line, "\r\n"));
		g_assert_true(!strchr(safe, '\033') && !strstr(safe, "\xc2\x9b"));
		if (fuzz_accepted(number_parse(line, &number, &error), &error))
			g_assert_true(isfinite(number));
		if (fuzz_accepted(number_parse_whole(line, 1, 99, &whole, &error), &error))
			g_assert_true(whole == number && whole >= 1 && whole <= 99);
		if (fuzz_accepted(number_parse_seconds(line, &number, &error), &error))
			g_assert_true(isfinite(number) && number >= 0);
		if (fuzz_accepted(range_parse(line, true, &range, &error), &error))
			g_assert_false(range.min > range.max);
		if (fuzz_accepted(channel_parse_line(line, &serial, &error), &error))
			g_assert_true(serial.baud >= 1200 && serial.data_bits <= 8);
	}
	fuzz_accepted(lines_check(lines, &error), &error);
	return 0;
}

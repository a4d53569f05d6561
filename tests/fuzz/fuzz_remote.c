/* A line for `remote` gets one answer at most, which says why where it is no. */
#include "app/bench/remote.h"
#include "tests/fuzz/fuzz.h"

static int answers;

static void check_answer(json_t *answer)
{
	answers++;
	g_assert_true(document_get_flag(answer, "ok") || *document_get_text(answer, "error"));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct bench *bench;
	g_autofree char *line = fuzz_text(data, size);
	g_autofree char *folded = g_ascii_strdown(line, -1);
	struct error error;

	/* That pattern would open whatever file the line names. */
	if (strstr(folded, "image"))
		return 0;
	if (!bench)
		bench = bench_create(&(struct bench_options){ .display.backend = BACKEND_HEADLESS,
							      .panel = fuzz_profile()->name,
							      .db = RECORDS_MEMORY },
				     &error);

	g_autoptr(Workflow) flow = remote_create(
		bench, &(struct remote_options){ bench->profile.typical, check_answer });

	answers = 0;
	workflow_send(flow, &(struct cue){ CUE_TEXT, .text = line });
	g_assert_true(answers <= 1 && flow->error.status == STATUS_OK);
	return 0;
}

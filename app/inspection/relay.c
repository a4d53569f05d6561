#include "app/inspection/relay.h"

#include <signal.h>
#include <sys/wait.h>

#define LIMIT_S 30

struct relay {
	struct workflow flow;
	const char *command;
	bool on;
	GPid child;
	int64_t since_ns;
};

static const struct offer offers[] = {
	{ "try again", "Space", { ' ' }, CUE_NEXT, 0 },
	{ "it was switched by hand", "Y", { 'y', 'Y' }, CUE_YES, 0 },
	{ 0 },
};

static void finish(struct workflow *flow)
{
	struct relay *relay = (struct relay *)flow;

	if (relay->child && kill(relay->child, SIGKILL) == 0)
		waitpid(relay->child, NULL, 0);
	relay->child = 0;
}

static void complain(struct relay *relay, const char *cause)
{
	workflow_ask(&relay->flow, offers, "The power could not be switched %s: %s.%s",
		     relay->on ? "on" : "off", cause,
		     relay->on ? "" : "\nDo NOT unplug the panel yet.");
}

static void start(struct relay *relay, int64_t now_ns)
{
	g_auto(GStrv) words = NULL;
	g_autoptr(GError) failure = NULL;

	relay->since_ns = now_ns;
	workflow_ask(&relay->flow, NULL, "Switching the panel's power %s.",
		     relay->on ? "on" : "off");
	if (!g_shell_parse_argv(relay->command, NULL, &words, &failure) ||
	    !g_spawn_async(NULL, words, NULL,
			   G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
				   G_SPAWN_STDOUT_TO_DEV_NULL,
			   NULL, NULL, &relay->child, &failure))
		complain(relay, failure->message);
}

static bool handle(struct workflow *flow, const struct cue *cue)
{
	struct relay *relay = (struct relay *)flow;
	int status = 0;

	if (!*relay->command || (flow->offers && cue->kind == CUE_YES)) {
		flow->done = true;
	} else if (flow->offers && cue->kind == CUE_ALONE) {
		return error_untested(&flow->error, "%s", flow->prompt);
	} else if (!relay->child && (!flow->offers || cue->kind == CUE_NEXT)) {
		start(relay, cue->now_ns);
	} else if (relay->child && waitpid(relay->child, &status, WNOHANG) == relay->child) {
		relay->child = 0;
		flow->done = status == 0;
		if (!flow->done)
			complain(relay, "the plan's command failed");
	} else if (relay->child && cue->now_ns - relay->since_ns > LIMIT_S * NS_PER_S) {
		finish(flow);
		complain(relay, "the plan's command did not end");
	}
	return true;
}

struct workflow *relay_create(const char *command, bool on)
{
	static const struct workflow_ops ops = { handle, finish };
	struct relay *relay = g_new0(struct relay, 1);

	workflow_init(&relay->flow, &ops);
	relay->command = command;
	relay->on = on;
	return &relay->flow;
}

#include <string.h>

#include "app/cli/commands.h"
#include "app/cli/print.h"
#include "app/display/survey.h"

static void print_reason(const char *indent, const json_t *object)
{
	g_autofree char *reason = g_strdup(document_get_text(object, "reason"));
	char *remedy = reason;

	print_line("%s%s", indent, strsep(&remedy, "\n"));
	if (remedy)
		print_wrapped(indent, remedy);
}

static void print_connector(const json_t *connector)
{
	const struct timing native = timing_from_json(json_object_get(connector, "native"));
	const char *name = document_get_text(connector, "name");
	const bool usable = document_get_flag(connector, "usable");
	g_autofree char *mode =
		native.clock_khz ? g_strdup_printf("%dx%d at %.3f Hz", native.h.active,
						   native.v.active, timing_refresh_hz(&native))
				 : g_strdup("no modes");

	if (!document_get_flag(connector, "connected")) {
		print_line("  %-12s not connected", name);
		return;
	}
	print_line("  %-12s connected, %s, %s%s%s: %s", name, mode,
		   document_get_whole(connector, "edid_bytes") ? "EDID " : "no EDID",
		   document_get_text(connector, "part"),
		   document_get_flag(connector, "virtual") ? " (virtual)" : "",
		   usable ? "usable" : "not usable");
	if (!usable)
		print_reason("    ", connector);
}

static void print_card(const json_t *card)
{
	const json_t *connectors = json_object_get(card, "connectors");

	print_line("%s  %s%s", document_get_text(card, "path"), document_get_text(card, "driver"),
		   !json_array_size(connectors)	       ? ""
		   : document_get_flag(card, "atomic") ? ", atomic"
						       : ", legacy");
	if (!json_array_size(connectors))
		print_reason("  ", card);
	for (size_t i = 0; i < json_array_size(connectors); i++)
		print_connector(json_array_get(connectors, i));
}

static enum status execute(const struct arguments *arguments, struct error *error)
{
	struct kms_connector *connector = NULL;
	struct survey survey;

	survey_init(&survey, arguments_text(arguments, "device"));

	json_t *cards = survey_to_json(&survey);
	struct kms_card *card = survey_take(&survey, arguments_text(arguments, "connector"), true,
					    &connector, error);
	json_auto_t *result =
		json_pack("{so so}", "cards", cards, "chosen",
			  card ? json_pack("{so ss}", "path", document_text(card->path),
					   "connector", connector->name)
			       : json_null());
	const enum status status = card ? STATUS_OK : error->status;

	kms_card_destroy(card);
	survey_finish(&survey);
	if (arguments_text(arguments, "json"))
		print_json(result);
	for (size_t i = 0; i < json_array_size(cards) && !arguments_text(arguments, "json"); i++)
		print_card(json_array_get(cards, i));
	return status;
}

const struct command command_probe = {
	"probe",
	"",
	"List the cards and connectors, and say why one cannot be used",
	"panelbench probe",
	execute,
	"device connector json",
	NULL,
	"The exit status is 3 where no connector can be driven.",
};

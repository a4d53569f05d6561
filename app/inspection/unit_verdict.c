#include "app/inspection/unit_verdict.h"

#include "app/bench/mode_check.h"
#include "app/text/words.h"

static json_t *result_of(const char *verdict, const char *key, const json_t *detail, json_t *reason)
{
	return json_pack("{ss s[o*] so}", "verdict", verdict, "reasons", reason, key,
			 json_deep_copy(detail));
}

json_t *unit_verdict_of_identity(const json_t *identity)
{
	const char *doubt = document_get_text(identity, "doubt");

	if (document_get_flag(identity, "contradicted"))
		return result_of(document_get_flag(identity, "may_be_stale") ? "incomplete"
									     : "fail",
				 "identity", identity,
				 document_format("The EDID is that of another model, %s %s",
						 document_get_text(identity, "manufacturer"),
						 document_get_text(identity, "part")));
	return result_of(*doubt ? "unconfirmed" : "pass", "identity", identity,
			 *doubt ? document_format("Unconfirmed: %s", doubt) : NULL);
}

json_t *unit_verdict_of_mode(const json_t *mode, const struct plan *plan)
{
	const enum mode_verdict verdict = mode_check_verdict(mode);
	const bool untested = verdict == MODE_EMULATED || verdict == MODE_UNVERIFIED;

	if (verdict == MODE_VERIFIED)
		return result_of("pass", "mode", mode, NULL);
	if (untested)
		return result_of(plan->accepts_untested_timing ? "not-tested" : "incomplete",
				 "mode", mode,
				 document_format("The timing was not tested, which the plan %s. %s",
						 plan->accepts_untested_timing ? "accepts"
									       : "does not accept",
						 document_get_text(mode, "reason")));
	return result_of("incomplete", "mode", mode,
			 document_format("The source is at fault, not the panel (%s). %s",
					 mode_verdict_name(verdict),
					 document_get_text(mode, "reason")));
}

static void add_fault(json_t *outcome, bool major, const char *name)
{
	json_array_append_new(json_object_get(outcome, "faults"),
			      document_format("%s: %s", major ? "major" : "minor", name));
}

static bool has_reason(const json_t *outcome, const char *reason)
{
	const json_t *reasons = json_object_get(outcome, "reasons");

	for (size_t i = 0; i < json_array_size(reasons); i++)
		if (g_str_has_suffix(json_string_value(json_array_get(reasons, i)), reason))
			return true;
	return false;
}

/* Returns how many of the items failed. */
static size_t add_items(json_t *outcome, const json_t *items, bool are_defects)
{
	size_t failed = 0;

	for (size_t i = 0; i < json_array_size(items); i++) {
		const json_t *item = json_array_get(items, i);

		if (!document_is(item, "verdict", "fail"))
			continue;
		failed++;
		add_fault(outcome, !are_defects || defects_item_is_major(item),
			  document_get_text(item, "label"));
		if (isnan(document_get_number(item, "margin")))
			verdict_lower(outcome, VERDICT_FAIL, "%s: %s",
				      document_get_text(item, "label"),
				      document_get_text(item, "note"));
		else
			verdict_lower(outcome, VERDICT_FAIL, "%s: %s (%s)",
				      document_get_text(item, "label"),
				      verdict_item_value(item).text, verdict_item_limit(item).text);
	}
	return failed;
}

static void add_step(json_t *outcome, const char *label, const json_t *step)
{
	const json_t *reasons = json_object_get(step, "reasons");
	const enum verdict verdict = verdict_of(step);
	const bool skipped = document_is(step, "verdict", "skipped");

	if (words_index("unconfirmed|not-tested|marked", document_get_text(step, "verdict")) >= 0)
		return;
	if (!json_is_object(step) || skipped) {
		verdict_lower(outcome, VERDICT_INCOMPLETE, "%s: %s", label,
			      skipped ? "skipped" : "not done");
		return;
	}
	if (document_get_flag(json_object_get(step, "warm_up"), "skipped"))
		verdict_lower(outcome, VERDICT_INCOMPLETE, "%s: the warm-up was skipped", label);
	if (add_items(outcome, json_object_get(step, "items"), false) ||
	    verdict < VERDICT_INCOMPLETE)
		return;
	if (verdict == VERDICT_FAIL)
		add_fault(outcome, true, label);
	for (size_t i = 0; i < MAX(json_array_size(reasons), 1); i++) {
		const char *reason = json_string_value(json_array_get(reasons, i));

		if (verdict == VERDICT_FAIL || !reason || !has_reason(outcome, reason))
			verdict_lower(outcome, verdict, "%s: %s", label,
				      reason ? reason : "not done");
	}
}

/* A count within its limit is no pass until every pattern has been looked at. */
static json_t *judge_marks(const struct plan *plan, const struct profile *profile,
			   const json_t *steps, const json_t *marks)
{
	json_t *items = plan_has(plan, STEP_LOOK) ? defects_judge(marks, &plan->defects, profile)
						  : json_array();
	bool seen = true;

	for (size_t i = 0; i < plan->step_count; i++)
		seen &= plan->steps[i].kind != STEP_LOOK ||
			words_index("pass|marked|fail",
				    document_get_text(json_array_get(steps, i), "verdict")) >= 0;
	for (size_t i = 0; !seen && i < json_array_size(items); i++)
		if (document_is(json_array_get(items, i), "verdict", "pass"))
			json_object_update_new(json_array_get(items, i),
					       json_pack("{ss sn ss}", "verdict", "not-measured",
							 "margin", "note",
							 "not every pattern was seen"));
	return items;
}

static bool has_step(const struct plan *plan, const char *label)
{
	for (size_t i = 0; i < plan->step_count; i++)
		if (g_str_equal(plan->steps[i].label, label))
			return true;
	return false;
}

json_t *unit_verdict_unrepeated(const json_t *earlier, const struct plan *plan)
{
	const json_t *steps = json_object_get(earlier, "steps");
	const json_t *items = json_object_get(earlier, "defect_items");
	const json_t *older = json_object_get(earlier, "unrepeated");
	json_t *labels = json_array();
	bool too_many = false;

	for (size_t i = 0; i < json_array_size(items); i++)
		too_many |= verdict_of(json_array_get(items, i)) == VERDICT_FAIL;
	for (size_t i = 0; i < json_array_size(steps); i++) {
		const json_t *step = json_array_get(steps, i);

		if ((verdict_of(step) == VERDICT_FAIL ||
		     (too_many && document_is(step, "verdict", "marked"))) &&
		    !has_step(plan, document_get_text(step, "label")))
			json_array_append(labels, json_object_get(step, "label"));
	}
	for (size_t i = 0; i < json_array_size(older); i++)
		if (!has_step(plan, json_string_value(json_array_get(older, i))))
			json_array_append(labels, json_array_get(older, i));
	return labels;
}

json_t *unit_verdict_create(const struct plan *plan, const struct profile *profile, json_t *steps,
			    json_t *marks, const json_t *unrepeated, bool simulated)
{
	json_t *items = judge_marks(plan, profile, steps, marks);
	json_t *outcome =
		json_pack("{ss s[] s[] sO sO so}", "verdict", verdict_name(VERDICT_PASS), "reasons",
			  "faults", "steps", steps, "defects", marks, "defect_items", items);

	/* Failures come first among the reasons. */
	add_items(outcome, items, true);
	for (int failed = 1; failed >= 0; failed--)
		for (size_t i = 0; i < plan->step_count; i++)
			if (failed == (verdict_of(json_array_get(steps, i)) == VERDICT_FAIL))
				add_step(outcome, plan->steps[i].label, json_array_get(steps, i));
	for (size_t i = 0; i < json_array_size(unrepeated); i++)
		verdict_lower(outcome, VERDICT_INCOMPLETE,
			      "%s: it failed there before, and this plan does not repeat that",
			      json_string_value(json_array_get(unrepeated, i)));
	if (simulated)
		verdict_lower(outcome, VERDICT_SIMULATED,
			      "Simulated: this says nothing of a real panel");
	json_object_set(outcome, "summary",
			json_array_size(json_object_get(outcome, "reasons"))
				? json_array_get(json_object_get(outcome, "reasons"), 0)
				: json_null());
	return outcome;
}

#!/usr/bin/env bash
# shellcheck source=../support/fake_card.sh
source "$(dirname "$0")/../support/fake_card.sh"

lists() {
	expect 0 panelbench sweep --dry-run --panel "$1" --json
	json "[.points[]|select(.role != \"probe\").timing]|$2"
}

test_the_points_are_the_datasheets_corners() {
	each_row lists <<-'E'
		three by three     | B140HAN01.1 | map([.htotal, .vtotal])|sort == ([[2000, 2104, 2320], [1090, 1116, 3080]]|[combinations])
		at the one clock   | B140HAN01.1 | all(.clock_khz == 141000)
		the period is kept | B116HAN03.3 | map([.htotal, .vtotal])|sort == ([[2000, 2080, 2320], [1090, 1111, 1200]]|[combinations])
		limits are TBD     | B140EW01-V3 | map([.clock_khz, .htotal, .vtotal]) == [[71100, 1440, 823]]
		both channels      | B173RW01-V0 | map(.clock_khz) == [105600]
		the clock's ends   | B140XTT01.0 | map(.clock_khz)|[min, max] == [66900, 80000]
		the least totals   | B140XTT01.0 | any(.htotal == 1416 and .vtotal == 788)
		up to the rule     | B140XTT01.0 | map(.htotal * .vtotal * 60)|max|. < 80e6 and . > 79.9e6
	E
}

stays_within() {
	expect 0 panelbench sweep --dry-run --steps 20 --panel "$1" --json
	json "[.points[].timing]|length > 200 and all($2) and
		all([.hfront_porch, .hsync_len, .hback_porch, .vfront_porch, .vsync_len, .vback_porch]|min > 0)"
}

test_no_step_leaves_the_limits_or_empties_a_porch() {
	each_row stays_within <<-'E'
		ranges | B140HAN01.1 | .htotal >= 2000 and .htotal <= 2320 and .vtotal >= 1090 and .vtotal <= 3080
		a rule | B140XTT01.0 | .htotal >= 1416 and .vtotal >= 788 and .htotal * .vtotal * 60 < 80e6 and .clock_khz >= 66900 and .clock_khz <= 80000
	E
}

test_a_dry_run_says_what_the_link_must_carry() {
	expect 0 panelbench sweep --dry-run --panel B173RW01-V0 --json
	json '.points[0].link.lvds_clock_mhz == 52.8'
	expect 0 panelbench sweep --dry-run --panel B140HAN01.1 --json
	json '.points[0].link|.lanes == 2 and (.payload_gbps|near(0.141 * 18; 1e-6))'
}

ends() {
	card B140HAN01.1 "$1"
	expect "$2" fake sweep --json
	json "[.verdict, .source, (.modes|length), ([.modes[]|select(.verdict == \"verified\")]|length)] == $3"
	json ".summary|contains(\"$4\")"
}

test_the_source_is_tried_first() {
	each_row ends <<-'E'
		honest    | -               | 0 | ["completed", "sends", 10, 10]    | Nobody judged the picture
		i915      | fixed: true     | 1 | ["faults", "substitutes", 1, 0]   | does not send custom timings
		no vblank | no_vblank: true | 3 | ["incomplete", "unproven", 10, 0] | that this source sends custom timings
	E
}

test_it_ends_with_a_grid() {
	card B140XTT01.0 'max_clock_khz: 75000'
	expect 1 fake sweep
	tr -s ' ' <out >grid
	has grid 'V \ H 1416 1456 '
	has grid '788 verified verified rejected'
	has grid '(outside)'
}

test_a_no_fails_the_panel_and_returns_to_the_last_good_timing() {
	card B140HAN01.1
	expect 1 fake sweep --confirm --json <<<yynyyyyyyy
	json '[.points[].picture]|.[2] == "no" and (map(select(. == "yes"))|length) == 9'
	traced '[commits[].mode[4]]|index([2104, 2000, 2104, 2320]) != null'
}

test_silence_is_no_pass_and_returns_to_the_last_good_timing() {
	card B140HAN01.1
	expect 3 fake sweep --confirm --timeout 5 --json <<<yy
	json '.verdict == "incomplete" and ([.points[2:][].picture]|unique) == ["silent"]'
	traced 'commits|.[map(.mode[4])|index(2000):]|.[1].mode[4] == 2104 and
		(.[1].ms - .[0].ms|near(6200; 300))'
}

test_quitting_leaves_it_incomplete() {
	card B140HAN01.1
	expect 3 fake sweep --confirm <<<yyq
	has out 'not run'
}

margin_is() {
	card B140EW01-V3 "$1"
	read -ra options <<<"$2"
	expect "$4" fake sweep --margin --json "${options[@]}" <<<"$3"
	json ".margins|$5"
}

test_a_margin_names_what_stopped_it() {
	each_row margin_is <<-'E'
		the source | max_clock_khz: 80000 | --steps 0 | - | 0 | .[5]|.stopped_by == "source" and .last_good <= 80000 and .first_bad > 80000 and .first_bad - .last_good < 1000
		unseen     | -    | --steps 0 | -             | 0 | all(.picture_seen == false and .stopped_by == "search")
		the panel  | -    | --confirm | yyynnnnnq     | 3 | .[0]|.stopped_by == "panel" and .last_good < 1440 and .first_bad < .last_good
		nobody     | -    | --confirm | y             | 0 | all(.stopped_by == "silence" and .last_good == null)
	E
}

test_without_a_display_it_claims_nothing() {
	expect 0 panelbench sweep --panel B140HAN01.1 --backend headless --margin --json
	json '.verdict == "emulated" and .margins == [] and all(.modes[]; .verdict == "emulated")'
}

run_tests

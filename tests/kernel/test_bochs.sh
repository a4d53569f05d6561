#!/usr/bin/env bash
# A driver that takes any mode and has no vblank.
# shellcheck source=guest.sh
source "$(dirname "$0")/guest.sh"

test_a_run_shows_the_patterns_and_verifies_nothing() {
	local before
	before=$(held_mode)
	expect 3 panelbench run --panel B173RW01-V0 --dwell 0 --json
	json '(.patterns|length) >= 10 and (.modes[0]|.verdict == "unverified" and .virtual and
		.measured_hz == null and (.reason|contains("no real vblank")))'
	same "$(held_mode)" "$before"
	console_is_showing
}

test_a_panel_with_no_profile_is_benched_from_its_edid() {
	expect 3 panelbench run --dwell 0 --json
	has err 'benched from its EDID'
	json '.modes[0].timing|.hactive == 1280 and .vactive == 800'
}

test_flips_keep_the_modes_pace() {
	expect 3 panelbench soak black --panel B173RW01-V0 --duration 3 --json
	json '.verdict == "incomplete" and (.frames|near(185; 15))'
}

run_in_vm --gpu bochs --icount

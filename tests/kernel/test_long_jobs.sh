#!/usr/bin/env bash
# Identification, sweep, cycle and soak, on vkms.
# shellcheck source=guest.sh
source "$(dirname "$0")/guest.sh"

test_the_connected_panel_is_identified() {
	plug B173RW01-V0
	expect 0 panelbench edid --json
	json '.match == "exact" and .panel == "B173RW01-V0"'
	expect 0 panelbench probe
	has out '1600x900 at 59.995 Hz'
	expect 0 panelbench show white --panel B140XTT01.0 --dwell 0 --json
	has err 'WRONG PANEL'
	json '.modes[0].panel_contradicted'
}

test_a_sweep_measures_every_corner() {
	plug B140HAN01.1
	expect 0 panelbench sweep --json
	json '.source == "sends" and (.modes|length) == 10 and all(.modes[]; .verdict == "verified"
		and (.measured_hz * .timing.htotal * .timing.vtotal / 141e6|near(1; 2e-6)))'
}

test_a_sweep_stops_on_a_source_that_substitutes() {
	plug B140HAN01.1
	knob fixed_period_ns 16652936
	expect 1 panelbench sweep --json
	json '.source == "substitutes" and [.modes[].verdict] == ["substituted"]'
}

test_a_margin_search_finds_the_sources_limit() {
	plug B140EW01-V3
	knob max_clock_khz 75000
	expect 0 panelbench sweep --margin --measure 0.1 --json
	json '.margins[5]|.stopped_by == "source" and .last_good <= 75000 and .first_bad > 75000 and
		.first_bad - .last_good < 500'
}

is_dark() { grep -qx '.active=0' "$debug/state"; }

survives_unplugging() {
	local words
	read -ra words <<<"$1"
	plug B140EW01-V3
	panelbench "${words[@]}" --json >out 2>err &
	eventually grep -qE 'Cycling|Soaking' err
	sleep 3
	knob unplugged 1
	eventually grep -q 'is disconnected' err
	eventually is_dark
	sleep 5
	knob unplugged 0
	ends_with 1 $!
	json ".whole and .disconnections == 1 and .edid_changes == 0 and .mode_faults == 0 and $2"
}

# The five seconds without a panel would be 300 frames, were they counted as missed.
test_a_long_job_survives_an_unplugged_panel() {
	each_row survives_unplugging <<-E
		cycle | cycle --count 4 --on 1 --off 0.5 | .cycles == 4
		soak  | soak --duration 6                | .frames + .missed_frames >= 360 and .missed_frames < 100
	E
}

resumes() {
	local words
	read -ra words <<<"$1"
	plug B140EW01-V3
	panelbench "${words[@]}" >out 2>err &
	eventually grep -qE 'Cycling|Soaking' err
	sleep 6
	kill -KILL $!
	ends_with 137 $!
	expect 0 panelbench "${words[0]}" --resume --json
	json ".verdict == \"completed\" and .resumptions == 1 and $2"
	# Had it started again from nothing, its checkpoints would go back.
	expect 0 panelbench log --kind event --json
	json '[.events[].counts | .cycles // .elapsed_s // 0] | length > 1 and . == sort'
}

test_a_long_job_resumes_after_a_kill() {
	each_row resumes <<-E
		cycle | cycle --count 7 --on 1 --off 0.5 | .cycles == 7
		soak  | soak --duration 12               | .elapsed_s >= 12
	E
}

test_a_cycle_notices_another_panel() {
	plug B140EW01-V3
	panelbench cycle --count 4 --on 1 --off 0.5 --json >out 2>err &
	eventually is_dark
	plug B173RW01-V0
	ends_with 1 $!
	json '.edid_changes == 1'
}

run_in_vm --icount

#!/usr/bin/env bash
# The long jobs, cycle and soak, on the fake card's clock.
# shellcheck source=../support/fake_card.sh
source "$(dirname "$0")/../support/fake_card.sh"

# The lengths in ms of the spells that the output was off (0) or on (1). The first and the last
# commit take the display over and hand it back.
# shellcheck disable=SC2016
spells='def spells(on): commits[2:]|[range(length - 1) as $i|select(.[$i].ACTIVE == on)|.[$i + 1].ms - .[$i].ms];'

test_a_cycle_has_the_datasheets_times() {
	card B140EW01-V3
	expect 0 fake cycle --count 5 --json
	json '.verdict == "completed" and .cycles == 5'
	traced "$spells spells(1)|length >= 4 and min >= 30000 and max < 30300"
	traced "$spells spells(0)|length >= 4 and min >= 30000 and max < 30300"
	expect 0 panelbench log --json
	json '[.modes[].verdict] == [range(5)|"verified"]'
}

test_the_time_on_starts_when_the_picture_does() {
	card B140XTT01.0
	expect 0 fake cycle --count 1 --on 3
	traced 'commits|.[map(.mode[0])|index(72000):]|.[1].ms - .[0].ms >= 3000'
}

test_a_cycle_is_never_faster_than_the_power_off_time() {
	card B173RW01-V0
	expect 2 fake cycle --off 0.39
	has err 'less than the 0.4 s'
	expect 0 fake cycle --off 0.4 --on 0 --count 3
	traced "$spells spells(0)|length >= 2 and min >= 400"
}

stays_off() {
	card B140HAN01.1 "$1"
	read -ra words <<<"$2"
	expect "$4" fake "${words[@]}" < <(tr ';' '\n' <<<"$3") 2>/dev/null
	traced "$spells spells(0)|length > 0 and min >= 500"
}

test_nothing_lights_a_panel_before_its_power_off_time() {
	each_row stays_off <<-E
		Ctrl-C in the dark | signal: 2, signal_ms: 3400 | cycle --count 9   | -                        | 130
		a bad link         | link_bad_ms: [3000, 4000]  | soak --duration 9 | -                        | 1
		a script           | -                          | remote            | show red;off;show blue   | 0
		a script's end     | -                          | remote            | show red;off             | 0
	E
}

job_gives() {
	card B140XTT01.0 "$2"
	read -ra words <<<"$1"
	expect "$3" fake "${words[@]}" --json
	json "$4"
}

test_each_fault_of_a_cycle_is_counted() {
	each_row job_gives <<-'E'
		unplugged     | cycle --count 6 | unplugged_ms: [5000, 60000] | 1 | .cycles == 6 and .disconnections == 1 and .edid_changes == 0
		never back    | cycle --wait 1m | unplugged_ms: [5000, 9999999] | 1 | .whole == false and .cycles < 2
		another EDID  | cycle --count 6 | other_edid_ms: [5000, 9999999] | 1 | .edid_changes == 1
		a bad link    | cycle --count 6 | link_bad_ms: [0, 9999999] | 1 | .link_failures >= 6
		substituted   | cycle --count 3 | fixed: true | 1 | .mode_faults == 3 and .verdict == "faults"
		refused       | cycle --count 1 | max_clock_khz: 70000 | 1 | .cycles == 0 and .whole == false
		no vblank     | cycle --count 3 | no_vblank: true | 3 | .unverified_modes == 3 and .verdict == "incomplete"
		self refresh  | cycle --count 3 --on 10 | drop_every: 100 | 0 | .missed_frames|near(19; 2)
		frames stop   | cycle --count 3 --on 9 | stalled_ms: [6000, 11000] | 1 | .stalls == 1
	E
}

test_each_fault_of_a_soak_is_counted() {
	each_row job_gives <<-'E'
		none          | soak --duration 1m | -    | 0 | .verdict == "completed" and .missed_frames == 0 and (.frames|near(3730; 30))
		self refresh  | soak --duration 1m | drop_every: 100 | 0 | .missed_frames|near(37; 3)
		unplugged     | soak --duration 1m | unplugged_ms: [9000, 600000] | 1 | .disconnections == 1 and .whole and .frames > 3600
		a bad link    | soak --duration 1m | link_bad_ms: [9000, 10000] | 1 | .link_failures == 1 and .whole
		a dead link   | soak --duration 1m | link_bad_ms: [9000, 300000] | 1 | .whole == false and .elapsed_s < 10
		a stall       | soak --duration 1m | stalled_ms: [9000, 13000] | 1 | .stalls == 1 and .whole
		a long stall  | soak --duration 1m | stalled_ms: [9000, 300000] | 1 | .whole == false and .elapsed_s < 12
		another EDID  | soak --duration 1m | other_edid_ms: [9000, 9999999] | 1 | .edid_changes == 1
		refused       | soak --duration 1m | max_clock_khz: 70000 | 1 | .whole == false and .elapsed_s == 0
	E
}

test_a_soak_rotates_its_patterns() {
	card B140XTT01.0
	expect 0 fake soak gray:level=1 gray:level=2 --duration 40 --dwell 10
	traced 'pictures[-4:]|map(.red) == [4, 8, 4, 8] and (.[2].ms - .[1].ms|near(10000; 50))'
}

sticking_gives() {
	card B140XTT01.0
	expect "$2" fake soak --sticking --duration 1m --json <<<"$1"
	json "[.sticking, .verdict] == $3"
	traced 'pictures[-2:]|map(.red) == [255, 130] and .[1].ms - .[0].ms > 59000'
}

test_image_sticking_is_the_operators_word() {
	each_row sticking_gives <<-E
		gone    | y | 0 | ["gone", "completed"]
		stays   | n | 1 | ["stays", "faults"]
		silence | - | 3 | ["not judged", "incomplete"]
	E
}

resumes() {
	read -ra words <<<"$1"
	card B140XTT01.0 'signal: 9, signal_ms: 40000, unplugged_ms: [9000, 12000]'
	expect 137 fake "${words[@]}" --serial A1 2>/dev/null
	card B140XTT01.0
	expect 2 fake "${words[0]}" --resume --serial A2
	expect 2 panelbench "${words[0]}" --resume --serial A1 --panel B140XTT01.0 --backend headless
	expect 1 fake "${words[0]}" --resume --serial A1 --json
	json "$2 and .whole and .resumptions == 1 and .disconnections == 1"
	traced 'commits[-1].ms|. > 20000 and . < 35000'
	expect 2 fake "${words[0]}" --resume --serial A1
}

test_a_job_goes_on_after_a_kill_and_keeps_its_faults() {
	each_row resumes <<-E
		cycle | cycle --count 19   | .cycles == 19
		soak  | soak --duration 1m | .elapsed_s >= 60
	E
}

test_another_panel_does_not_finish_the_job() {
	card B140XTT01.0 'signal: 15, signal_ms: 9000'
	expect 143 fake soak 2>/dev/null
	has out '--resume goes on'
	card B140XTT01.0 'other_edid_ms: [0, 9999999]'
	expect 2 fake soak --resume
	has err 'is not the one that this soak began with'
}

stays_flat() {
	card B140EW01-V3
	read -ra words <<<"$1"
	expect 0 fake "${words[@]}"
	traced 'map(.heap_bytes)|.[length / 2|floor:]|max - min < 100000'
}

test_memory_stays_flat() {
	each_row stays_flat <<-E
		cycle | cycle --count 1200 --on 0 --off 0.5 --measure 0.1
		soak  | soak --duration 1h
	E
}

run_tests

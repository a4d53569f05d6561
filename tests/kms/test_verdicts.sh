#!/usr/bin/env bash
# What real sources do with a timing, and what may then be said of it.
# shellcheck source=../support/fake_card.sh
source "$(dirname "$0")/../support/fake_card.sh"

run_gives() {
	card "$1" "$2"
	expect "$3" fake run --dwell 0 --json
	same "$(jq -r '[.modes[].verdict] | join(" ")' out)" "$4"
	json "$5"
}

test_each_source_gets_its_verdicts() {
	each_row run_gives <<-'E'
		honest          | B116HAN03.3 | -    | 0 | verified verified verified | all(.modes[]; .error_ppm|near(0; 0.1))
		legacy calls    | B140XTT01.0 | legacy: true | 0 | verified verified | (.patterns|length) == 10
		i915            | B116HAN03.3 | fixed: true | 1 | substituted verified verified | .modes[0].measured_hz|near(60.060060; 1e-6)
		i915's way out  | B140XTT01.0 | fixed: true | 1 | substituted verified | .modes[0].remedy|contains("drm.edid_firmware=eDP-1:")
		coarse divider  | B140EW01-V3 | clock_step_khz: 62500 | 1 | off-rate | .modes[0].error_ppm|near((62.5 / 71.1 - 1) * 1e6; 1)
		fine divider    | B140EW01-V3 | clock_step_khz: 1000 | 0 | verified | .modes[0].error_ppm|near((71 / 71.1 - 1) * 1e6; 1)
		slow link       | B140XTT01.0 | max_clock_khz: 70000 | 1 | rejected verified | .modes[0].reason|contains("fault of the source")
		no vblank       | B140HAN01.1 | no_vblank: true | 3 | unverified | .modes[0].measured_hz == null
		self refresh    | B140HAN01.1 | drop_every: 9 | 0 | verified | .modes[0]|(.error_ppm|near(0; 0.1)) and .missed_frames == 6
		counter stops   | B140HAN01.1 | drop_every: 9, counter_stops: true | 0 | verified | .modes[0]|(.error_ppm|near(0; 0.1)) and .missed_frames == 6
		every flip late | B140HAN01.1 | drop_every: 1 | 3 | unverified | .modes[0].missed_frames > 25
		uneven stamps   | B116HAN03.3 | jitter_ns: 50000 | 0 | verified verified verified | .modes[0].uncertainty_ppm|near(13; 5)
		uneven i915     | B116HAN03.3 | fixed: true, jitter_ns: 50000 | 1 | substituted verified verified | .modes[0].error_ppm|near(2105; 50)
		very uneven     | B116HAN03.3 | fixed: true, jitter_ns: 1000000 | 3 | unverified verified verified | .modes[0].reason|contains("cannot be told")
	E
}

show_gives() {
	card "$1" "$2"
	expect "$4" fake show black --dwell 0 --force --json --timing "$3"
	json ".modes[0]|.verdict == \"$5\" and (.reason|contains(\"$6\"))"
}

test_each_modeline_gets_its_verdict() {
	each_row show_gives <<-'E'
		i915, over 1 Hz off   | B140HAN01.1 | fixed: true | 141 1920 1936 1952 2104 1080 1083 1097 1200 | 1 | rejected | Invalid argument
		i915, near its second | B116HAN03.3 | fixed: true | 116.67 1920 1968 2068 2100 1080 1083 1084 1107 | 3 | unverified | edid2
		native rate, 2x total | B140HAN01.1 | fixed: true | 282 1920 1936 1952 4208 1080 1083 1097 1116 | 3 | unverified | cannot be told
		another clock, uneven | B140HAN01.1 | fixed: true, jitter_ns: 1000000 | 141.2 1920 1936 1952 2104 1080 1083 1097 1116 | 3 | unverified | cannot be told
		a porch of zero       | B140HAN01.1 | -    | 141 1920 1920 1952 2104 1080 1083 1097 1116 | 3 | unverified | porch or sync of zero
		odd values on a Pi 4  | B140HAN01.1 | even_only: true | 141 1920 1937 1952 2104 1080 1083 1097 1116 | 1 | rejected | odd horizontal values
	E
}

test_a_mode_of_the_edid_does_not_prove_a_source_that_sends_only_those() {
	card B116HAN03.3 'fixed: true'
	expect 3 fake remote --force <<-E
		timing edid2
		timing 280 1920 1968 2068 4200 1080 1083 1084 1110
	E
	same "$(jq -r .verdict out | xargs)" 'verified unverified'
}

# The command of the way out is run as it is printed, and the card then boots with its EDID.
test_the_way_out_works_unless_the_source_ignores_the_override() {
	local command
	card B116HAN03.3 'fixed: true'
	expect 1 fake show black --dwell 0
	command=$(grep -o 'panelbench timing .* -o ' out)override.bin
	expect 0 bash -c "$command"
	card B116HAN03.3 'fixed: true, edid: "override.bin",
		modes: [[138500,1920,1968,2068,2080,1080,1083,1084,1111]]'
	expect 0 fake show black --panel B116HAN03.3 --dwell 0
	jq '.only_hz = 60.06006' dri/card0 >card && mv card dri/card0
	expect 3 fake show black --panel B116HAN03.3 --dwell 0
	has out "differs from the panel's timing edid"
}

test_a_custom_timing_proves_the_source() {
	card B116HAN03.3
	expect 0 fake remote --force <<-E
		timing typ
		timing 280 1920 1968 2068 4200 1080 1083 1084 1110
	E
	same "$(jq -r .verdict out | xargs)" 'verified verified'
}

test_a_refused_timing_is_never_altered_and_never_committed() {
	card B140HAN01.1 'even_only: true'
	expect 1 fake show black --dwell 0 --timing '141 1920 1937 1952 2104 1080 1083 1097 1116'
	traced 'all(commits[]; .mode[2] == 0 or .mode == [141000,1920,1936,1952,2104,1080,1083,1097,1116])'
}

test_the_table_says_what_a_rate_does_not_prove() {
	card B116HAN03.3 'fixed: true'
	expect 1 fake run --dwell 0
	has out 'substituted: '
	has out 'way out: '
	has out 'does not prove the porches'
}

test_a_kill_in_the_modeset_leaves_an_interrupted_record() {
	card B140HAN01.1 'signal: 9'
	expect 137 fake run --dwell 0 2>/dev/null
	expect 0 panelbench log --json
	json '[.modes[].verdict] == ["interrupted"]'
}

run_tests

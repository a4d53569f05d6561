#!/usr/bin/env bash
# Finding the card, sending pixels unaltered, and putting everything back.
# shellcheck source=../support/fake_card.sh
source "$(dirname "$0")/../support/fake_card.sh"

desktop='crtc: {GAMMA_LUT: true, DEGAMMA_LUT: true, CTM: true, VRR_ENABLED: 1},
	connector: {"Broadcast RGB": "Automatic|Full|Limited 16:235", "abm level": 3, "max bpc": 10,
	"adaptive backlight modulation": "sysfs|off|max", "dithering mode": "auto|off|on",
	dither: "on|off", underscan: "auto|off", "left margin": 8, "right margin": 8,
	"top margin": 4, "bottom margin": 4, "scaling mode": "Full aspect|Center|None"}'
neutral='{GAMMA_LUT: 0, DEGAMMA_LUT: 0, CTM: 0, VRR_ENABLED: 0, "Broadcast RGB": "Full",
	"abm level": 0, "max bpc": 10, "adaptive backlight modulation": "off", "dithering mode": "off",
	dither: "off", underscan: "off", "left margin": 0, "right margin": 0, "top margin": 0,
	"bottom margin": 0, "scaling mode": "None", overlay: false}'
# A blob is traced as its size, and the fake fills one with its name.
as_found='{GAMMA_LUT: 9, DEGAMMA_LUT: 11, CTM: 3, VRR_ENABLED: 1, "Broadcast RGB": "Automatic",
	"abm level": 3, "adaptive backlight modulation": "sysfs", "dithering mode": "auto",
	dither: "on", underscan: "auto", "left margin": 8, "top margin": 4,
	"scaling mode": "Full aspect", console: true, gamma_top: 32640,
	mode: [69300,1366,1404,1426,1436,768,771,777,803]}'

is_neutral_and_then_restored() {
	card B140XTT01.0 "$desktop, $1"
	expect 0 fake show white --dwell 0 --json
	traced "commits|map(select(.mode[0] == 72000))[0]|. + $neutral == . and $2"
	traced "commits[-1]|. + $as_found == ."
	json '.modes[0].settings|.["max bpc"] == "10" and .dither == "off" and .CTM == "none"'
}

test_what_alters_pixels_is_switched_off_recorded_and_restored() {
	each_row is_neutral_and_then_restored <<-E
		atomic | legacy: false | true
		legacy | legacy: true  | .gamma_top == 65535
	E
}

test_a_setting_that_is_refused_is_not_blamed_on_the_mode() {
	card B140XTT01.0 "$desktop, refuses: \"scaling mode\""
	expect 0 fake show white --dwell 0 --json
	json '.modes[0].settings|.["scaling mode"] == "Full aspect" and .["Broadcast RGB"] == "Full"'
}

test_a_mode_is_tested_before_it_is_committed() {
	card B140XTT01.0
	expect 0 fake show white --dwell 0
	traced 'map(select((.clock_khz // .mode[0]) == 72000).event) == ["test", "commit"]'
}

restores_after() {
	card B140XTT01.0 "$desktop, signal: $(kill -l "$1"), $2"
	ulimit -c 0
	expect $((128 + $(kill -l "$1"))) fake show white 2>/dev/null
	traced "commits[-1]|. + $as_found == . and .overlay"
}

test_a_signal_restores_the_display() {
	each_row restores_after <<-E
		Ctrl-C                | INT   | signal_ms: 5000
		Ctrl-C in the modeset | INT   | signal_ms: 0
		while measuring       | TERM  | signal_ms: 1700
		a lost SSH session    | HUP   | signal_ms: 5000
		a closed pipe         | PIPE  | signal_ms: 5000
		a real-time signal    | RTMAX | signal_ms: 5000
		a crash               | SEGV  | signal_ms: 1700
		an abort              | ABRT  | signal_ms: 5000
	E
}

test_padded_rows_hold_the_pattern() {
	card B140XTT01.0 'dump: "screen.ppm"'
	expect 0 fake show grid --dwell 0
	expect 0 panelbench render grid --panel B140XTT01.0 -o grid.png
	expect 0 compare -metric AE screen.ppm grid.png null:
}

changes_every() {
	card B140EW01-V3 "$1"
	expect 0 fake show "$2" --dwell 5 --json
	traced "[pictures[-8:][].vblank]|[range(7) as \$i|.[\$i + 1] - .[\$i]]|unique == [$3]"
	json '.missed_frames == 0'
}

test_response_changes_on_the_frame_asked_for() {
	each_row changes_every <<-E
		half a second | -            | response          | 30
		every frame   | -            | response:frames=1 | 1
		legacy flips  | legacy: true | response:frames=7 | 7
	E
}

test_response_stays_slow_on_a_driver_without_vblank() {
	card B140EW01-V3 'no_vblank: true'
	expect 3 fake show response --dwell 5
	traced 'pictures|.[-1].ms - .[-5].ms|near(2000; 5)'
}

test_a_late_flip_is_counted_and_shifts_no_later_edge() {
	card B140EW01-V3 'drop_every: 50'
	expect 0 fake show response:frames=10 --dwell 10 --json
	json '.missed_frames|near(12; 1)'
	traced 'pictures[-51:]|.[50].vblank - .[0].vblank|near(500; 1)'
	has err 'flashes 3.0 times a second'
}

test_the_card_is_chosen_by_its_connectors() {
	card B140HAN01.1
	mv dri/card0 dri/card1
	echo '{"render_only": true}' >dri/card0
	expect 0 fake probe --json
	json '.chosen.path == "dri/card1" and (.cards[0].reason|contains("only renders"))'
	expect 0 fake show white --dwell 0
}

cannot_drive() {
	card B140HAN01.1 "$1"
	read -ra options <<<"$2"
	expect "$3" fake run --dwell 0 "${options[@]}"
	has err "$4"
	[[ ! -e trace ]] || fail 'the display was touched'
}

test_each_obstacle_has_its_own_remedy() {
	each_row cannot_drive <<-E
		a desktop    | held: true             | --json              | 3 | Ctrl+Alt+F3
		no panel     | unplugged_ms: [0, 100] | --json              | 3 | video=eDP-1:e
		no such card | -                      | --device dri/card7  | 3 | cannot open dri/card7
		no such port | -                      | --connector LVDS-1  | 2 | There are: eDP-1
		no such mode | edid: null             | --timing edid2      | 2 | has no timing
	E
}

test_auto_says_why_it_falls_back() {
	card B140HAN01.1 'held: true'
	expect 0 panelbench-fake run --panel B140HAN01.1 --dwell 0 --json
	has err 'another program (a desktop?) holds dri/card0'
	json '.modes[0]|.verdict == "emulated" and .measured_hz == null'
	rm -r dri
	expect 3 fake run --panel B140HAN01.1
	has err 'there is no DRM card'
}

test_a_panel_without_an_edid_is_benched() {
	card B140HAN01.1 'edid: null'
	expect 0 fake run --panel B140HAN01.1 --dwell 0 --json
	has err 'there is no EDID'
	json '.modes[0]|.verdict == "verified" and .identity.confirmed == false'
}

test_a_bad_checksum_is_reported_and_the_bytes_are_kept() {
	card B140HAN01.1
	printf '\x55' | dd of=edid.bin bs=1 seek=127 conv=notrunc status=none
	expect 0 fake run --panel B140HAN01.1 --dwell 0 --json
	has err checksum
	same "$(jq -r '.modes[0].identity.hex|ascii_upcase' out)" "$(basenc --base16 -w0 edid.bin)"
}

test_a_panel_that_the_edid_contradicts_is_recorded() {
	card B140HAN01.1
	expect 0 fake show white --panel B116HAN03.3 --dwell 0 --json
	has err 'WRONG PANEL'
	json '.modes[0].panel_contradicted'
}

test_frames_that_stop_end_the_run() {
	card B140HAN01.1 'stalled_ms: [3000, 99999999]'
	expect 3 fake run --dwell 1
	has err 'frames have stopped coming'
	traced 'commits[-1]|.console and .ms < 10000'
}

run_tests

#!/usr/bin/env bash
# The graphical bench under Xvfb, by real key and mouse events. Places are those of 1280 x 720.
# shellcheck source=../support/script.sh
source "$(dirname "$0")/../support/script.sh"

pixel() { import -window root -crop "1x1+$1+$2" -depth 8 txt:- | grep -oE '#[0-9A-F]{6}' | head -n 1; }
pixel_is() { [[ $(pixel "$1" "$2") == "$3" ]]; }
click() { xdotool mousemove "$1" "$2" click 1; }

# stored KIND TEST: a jq expression is true of the list of those records.
stored() { [[ $(panelbench log --kind "$1" --json | jq ".$1s | $2") == true ]]; }

open_gui() {
	panelbench "$@" >out 2>err &
	gui=$!
	eventually pixel_is 4 400 '#181E26'
	xdotool mousemove 400 20
}

close_gui() {
	xdotool key ctrl+q
	wait "$gui" || fail "the bench ended with $?"
}

# A question's main button is lit.
asks() { eventually pixel_is "$1" "$2" '#5AA9FF'; }

write_plan() {
	printf '%s\n' '[plan]' format=1 name=mine untested_timing=accept '[steps]' \
		'step=look red' 'step=look blue' >mine.ini
	sed 's/^name = .*/name = small/; /^\[edid\]/,/^$/d; s/^hactive.*/hactive = 1280/; s/^vactive.*/vactive = 720/' \
		"$TESTS/../assets/panels/B140HAN01.1.ini" >small.ini
}

test_a_newcomer_gets_from_the_demo_to_its_pdf() {
	start_x 1280x720
	TMPDIR=$PWD open_gui demo
	xdotool key Return
	asks 408 147
	click 588 434
	xdotool key b g Return
	eventually pixel_is 408 147 '#5AA9FF'
	xdotool key space
	eventually pixel_is 500 400 '#FFFFFF'
	xdotool key space
	eventually pixel_is 410 600 '#000000'
	xdotool key space
	eventually pixel_is 900 305 '#3B2A2F'
	xdotool key space
	eventually pixel_is 408 663 '#232B36'
	xdotool key F7
	eventually compgen -G 'panelbench-demo-*/unit-DEMO-0001.pdf'
	close_gui
	pdftotext -layout panelbench-demo-*/*.pdf text
	has text 'SIMULATED: NO REAL PANEL'
	has text 'Uniformity, 13 points: 1.7'
	grep -qE 'bright dot +(59|60)[0-9], 3[89][0-9] +green' text || fail "the dot is not where it was clicked"
	[[ ! -e data ]] || fail "the demo left records"
}

test_on_one_screen_the_pattern_is_bare_and_the_unit_is_stored() {
	write_plan
	start_x 1280x720
	open_gui gui --panel small.ini --plan mine.ini
	xdotool key l
	xdotool type L7
	xdotool key Return s
	xdotool type 40
	xdotool key Return Return
	xdotool type A1
	xdotool key Return
	eventually pixel_is 4 715 '#FF0000'
	xdotool key Tab
	eventually pixel_is 4 715 '#181E26'
	xdotool key space
	eventually pixel_is 4 715 '#0000FF'
	xdotool key space
	asks 408 147
	xdotool key space
	eventually stored unit '.[0] | .serial == "A1" and .lot == "L7" and .verdict == "pass" and .counts'
	xdotool key F6 e
	eventually test -s unit-A1.pdf
	close_gui
}

test_the_mouse_alone_does_an_inspection() {
	write_plan
	start_x 1280x720
	open_gui gui --panel small.ini --plan mine.ini
	click 560 404 # Start inspecting
	click 60 640  # Screen keys
	click 200 600 # A
	click 200 566 # 1
	click 1000 662 # Enter
	eventually pixel_is 4 715 '#FF0000'
	click 300 200
	eventually pixel_is 10 200 '#FFA020'
	click 352 636  # Mura
	click 900 672  # Enter, with no note
	eventually stored step 'any(.[]; .serial == "A1" and .defects[0].kind == "mura" and .defects[0].x == 300)'
	close_gui
}

test_a_pattern_fills_the_screen_at_one_key() {
	start_x 1280x720
	open_gui gui --panel B140HAN01.1
	xdotool key F2 Down Right Right Right f minus Down
	eventually pixel_is 4 715 '#00FB00'
	xdotool key Escape
	eventually pixel_is 4 400 '#181E26'
	close_gui
}

test_a_timing_is_edited_applied_and_swept() {
	start_x 1280x720
	open_gui gui --panel B140HAN01.1
	xdotool key F3 h
	xdotool type 1999
	xdotool key Return a Right a # the first is outside the datasheet
	eventually stored mode 'map([.timing.htotal, .verdict]) == [[2000, "emulated"]]'
	eventually pixel_is 1200 100 '#39352C'
	xdotool key minus s
	eventually stored sweep '.[0].points | length == 10'
	close_gui
}

test_the_window_lives_while_a_meter_is_silent_and_a_trace_loads() {
	mkdir bin
	printf '#!/bin/sh\necho >started; read -r never\n' >bin/spotread
	chmod +x bin/spotread
	awk 'BEGIN { for (i = 0; i < 5000; i++) { v += (int(i / 1000) % 2 - v) * (1 - exp(-log(9) / 100)); print i / 1e4 "," v } }' >scope.csv
	start_x 1280x720
	PATH=$PWD/bin:$PATH open_gui gui --panel B140HAN01.1 --meter spotread --serial A1
	xdotool key F4 t
	xdotool type scope.csv
	xdotool key Return
	eventually stored trace '.[0] | .serial == "A1" and .verdict == "pass" and (.total_ms - 20 | fabs) < 0.1'
	xdotool key Return
	eventually stored mode 'length == 1 and .[0].verdict == "emulated"'
	eventually pixel_is 190 147 '#232B36'
	xdotool key s
	eventually pixel_is 4 400 '#FFFFFF'
	xdotool key space
	eventually pixel_is 4 715 '#FFFFFF'
	xdotool key Escape
	eventually stored measurement '.[0] | .verdict == "incomplete" and .warm_up.skipped and .finished != null'
	close_gui
}

# With no shared memory, whatever is drawn is written to the X server's socket.
test_idle_it_draws_nothing() {
	local before
	written() { sed -n 's/^wchar: //p' "/proc/$gui/io"; }
	start_x 1280x720 -extension MIT-SHM
	open_gui demo
	before=$(written)
	xdotool key F3
	eventually pixel_is 14 165 '#253A51'
	(($(written) - before > 1000000)) || fail "a drawing cannot be seen this way"
	sleep 1
	before=$(written)
	sleep 2
	(($(written) - before < 10000)) || fail "it drew while idle"
	close_gui
}

test_with_no_screen_it_says_what_else_works() {
	expect 3 panelbench --device absent
	has err 'panelbench demo'
}

run_tests

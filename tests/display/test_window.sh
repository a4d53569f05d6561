#!/usr/bin/env bash
# The window, under Xvfb, with keys from the X server.
# shellcheck source=../support/script.sh
source "$(dirname "$0")/../support/script.sh"

# screen_is WxH+X+Y PATTERN [OPTIONS OF render]
screen_is() {
	panelbench render "${@:2}" -o expected.png
	import -silent -window root -crop "$1" +repage screen.png
	compare -metric AE screen.png expected.png null:
}

start() {
	panelbench "$@" --json >out 2>err &
	bench=$!
	eventually grep -q 'H] help' err
	xdotool mousemove 700 400
}

quit() {
	xdotool key q
	wait "$bench"
}

test_the_pixels_are_the_patterns_one_to_one() {
	start_x 1600x1000
	start show grid --panel B140XTT01.0
	eventually screen_is 1366x768+117+116 grid --panel B140XTT01.0
	quit
	has err 'using a window, so no timing is tested'
	lacks err 'one to one'
	json '.modes[0]|.verdict == "emulated" and .measured_hz == null and .backend == "window"'
}

test_a_small_screen_gets_the_pattern_at_its_own_size_and_a_warning() {
	start_x 1024x600
	start show checker --panel B140HAN01.1 --monitor 1
	eventually screen_is 1024x600+0+0 checker --panel B140HAN01.1 --size 1024x600
	quit
	has err 'not one to one: the window is 1024x600'
}

test_a_resized_window_is_drawn_anew_and_never_scaled() {
	start_x 1600x1000
	start show checker --panel B140XTT01.0 --backend window
	xdotool search --name panelbench windowsize 801 500 windowmove 0 0
	eventually screen_is 801x500+0+0 checker --panel B140XTT01.0 --size 801x500
	quit
}

test_every_key_counts_however_fast_it_comes() {
	start_x 1366x768
	start run --panel B140XTT01.0 --backend window
	xdotool key --delay 0 space Right Left Down Down Up m
	eventually screen_is 1366x768+0+0 uniformity13:marks=off,level=62 --panel B140XTT01.0
	quit
	json '.patterns == ["uniformity5", "uniformity13", "crosstalk:window=off", "uniformity13",
		"uniformity13:level=62", "uniformity13:level=61", "uniformity13:level=62",
		"uniformity13:marks=off,level=62"]'
}

has_caption() { ! screen_is 1366x768+0+0 white --panel B140XTT01.0; }

test_help_comes_and_goes() {
	start_x 1366x768
	start show white --panel B140XTT01.0 --backend window
	eventually screen_is 1366x768+0+0 white --panel B140XTT01.0
	xdotool key h
	eventually has_caption
	xdotool key h
	eventually screen_is 1366x768+0+0 white --panel B140XTT01.0
	xdotool key ctrl+c
	wait "$bench"
}

test_the_screen_saver_is_held_off() {
	start_x 1366x768 -s 1
	start show white --panel B140XTT01.0 --backend window
	xset s 1 1 s noblank
	sleep 3
	screen_is 1366x768+0+0 white --panel B140XTT01.0 >/dev/null 2>&1 || fail 'the screen was saved'
	quit
}

test_a_lost_server_is_no_fault_of_the_panel() {
	local server status=0
	start_x 640x480
	server=$!
	start show white --backend window
	kill "$server"
	wait "$bench" || status=$?
	same "$status" 3
}

test_each_panel_runs_unattended() {
	local panel
	start_x 1920x1080
	for panel in B140HAN01.1 B116HAN03.3 B140EW01-V3 B173RW01-V0 B140XTT01.0; do
		expect 0 panelbench run --panel "$panel" --dwell 0 --json --backend window
		json '(.patterns|length) >= 10 and all(.modes[]; .verdict == "emulated")'
	done
}

test_a_window_that_was_asked_for_never_falls_back() {
	SDL_VIDEODRIVER=offscreen expect 3 panelbench show white --backend window
	has err 'neither DISPLAY nor WAYLAND_DISPLAY'
	start_x 640x480
	expect 2 panelbench show white --monitor 2
	has err 'there is no monitor 2'
}

run_tests

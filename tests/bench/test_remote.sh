#!/usr/bin/env bash
# shellcheck source=../support/fake_card.sh
source "$(dirname "$0")/../support/fake_card.sh"

answers() {
	card B140XTT01.0 "$1"
	expect "$3" fake remote < <(printf '%b' "$2")
	jq -s . out >answers
	json "length == $(wc -l <out) and ($4)" answers
}

test_each_line_gets_one_answer() {
	each_row answers <<-'E'
		a session      | -    | timing edid\nshow gray:level=32\nmeasure 2\nquit\nshow red\n | 0 | map(.ok) == [true, true, true, true] and (.[2].measured_hz|near(60.098447; 1e-6)) and .[2].pattern == "gray:level=32"
		a modeline     | -    | timing 72 1366 1404 1426 1456 768 771 777 830\n | 0 | .[0]|.verdict == "verified" and .timing.vtotal == 830
		from Windows   | -    | SHOW red\r\n\r\n# a remark\r\n\tstatus | 0 | map(.pattern) == ["red", "red"]
		off            | -    | show red\noff\nmeasure\n | 0 | map(.on) == [true, false, true]
		a bad command  | -    | shwo red\nshow red\n | 2 | map(.ok) == [false, true]
		a bad pattern  | -    | show red\nshow gray:level=64\nstatus\n | 2 | .[2].pattern == "red" and (.[1].error|contains("0..63"))
		out of range   | -    | timing 90 1366 1404 1426 1456 768 771 777 824\n | 2 | .[0].error|contains("--force")
		no backlight   | -    | backlight 101\nstatus now\n | 2 | map(.ok) == [false, false]
		substituted    | fixed: true | timing typ\nshow red\n | 1 | map([.ok, .verdict]) == [[false, "substituted"], [true, "substituted"]]
		refused        | max_clock_khz: 70000 | timing edid\ntiming typ\nshow red\n | 1 | map(.ok) == [true, false, true] and .[2].timing.name == "edid"
		never set      | max_clock_khz: 70000 | show red\nshow blue\n | 1 | map(.ok) == [false, false]
		frames stop    | stalled_ms: [2300, 999999] | show red\nshow blue\nshow white\nshow red\nshow blue\nshow white\n | 3 | .[-1].ok == false
	E
}

test_the_answer_waits_for_the_very_next_vblank() {
	card B140HAN01.1
	expect 0 fake remote <<<$'show red\nshow gray:level=1\nshow gray:level=2'
	traced 'pictures[-2:]|map(.red) == [4, 8] and .[1].vblank - .[0].vblank == 1'
	jq -s . out >answers
	json '.[2].frame_time_ns - .[1].frame_time_ns|near(1e9 / 60.049471; 2)' answers
}

test_lines_typed_ahead_on_a_terminal_are_kept() {
	card B140HAN01.1
	mkfifo keys
	exec 4<>keys
	printf 'show red\nmeasure\nshow blue\nquit\n' >&4
	script -qec 'panelbench-fake remote --backend kms >out' /dev/null <keys >err
	same "$(jq -r .command out | xargs)" 'show measure show quit'
}

test_the_manuals_example_runs() {
	card B140HAN01.1
	mkdir bin
	ln -s "$(command -v panelbench-fake)" bin/panelbench
	awk '/^```/ {inside = $0 == "```bash"; next} inside' "$TESTS/../docs/bench-testing.md" >example
	PATH=$PWD/bin:$PATH expect 0 bash example
	has out 'gray 63 is on the glass'
	has out 60.04947
}

test_a_reader_that_leaves_ends_it_with_the_display_restored() {
	card B140HAN01.1
	{ yes 'show red' || true; } | { fake remote 2>err || echo $? >status; } | head -n 1 >out
	same "$(<status)" 141
	traced 'commits[-1].console'
}

test_headless_answers_say_that_they_are_emulated() {
	expect 0 panelbench remote --backend headless --panel B140HAN01.1 <<<measure
	json '.emulated and .measured_hz == null and .verdict == "emulated"'
}

run_tests

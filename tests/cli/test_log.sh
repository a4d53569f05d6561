#!/usr/bin/env bash
# shellcheck source=../support/script.sh
source "$(dirname "$0")/../support/script.sh"

# bench PANEL SERIAL [OPTIONS]
bench() {
	expect 0 panelbench run --backend headless --dwell 0 --panel "$1" --serial "$2" "${@:3}"
}

# store KIND TIME: an attempt that has no outcome.
store() {
	sqlite3 data/panelbench/records.db "INSERT INTO records (id, time, station, kind, verdict, body)
		VALUES ('$2', '$2', 'here', '$1', 'interrupted',
			json_object('kind', '$1', 'time', '$2', 'verdict', 'interrupted'))"
}

test_an_empty_log_creates_nothing() {
	expect 0 panelbench log --json
	json '. == {schema: 1, modes: []}'
	[[ ! -e data ]] || fail 'reading made a file'
	expect 2 panelbench log --db absent.db
	expect 2 panelbench log --db .
	has err 'is a folder'
}

test_attempts_are_listed_and_filtered() {
	bench B116HAN03.3 S1
	PANELBENCH_STATION=second bench B140XTT01.0 S2
	expect 0 panelbench log --json
	json '[.modes[].timing.clock_khz] == [138500, 140000, 116670, 72000, 69300]'
	json '.modes[0] | .verdict == "emulated" and .measured_hz == null and ([
		"id", "time", "station", "panel", "serial", "backend", "driver", "connector", "timing",
		"expected_hz", "measured_hz", "error_ppm", "missed_frames", "verdict", "reason"] - keys == [])'
	while read -r count options; do
		# shellcheck disable=SC2086
		expect 0 panelbench log --json $options
		json ".modes | length == $count"
	done <<-END
		3 --panel b116han03.3
		2 --serial S2
		2 --station second
		0 --verdict verified
		1 --limit 1
	END
	expect 0 panelbench log
	same "$(grep -c emulated out)" 5
	expect 2 panelbench log --verdict verfied
	has err 'Did you mean verified?'
}

test_a_hang_while_measuring_the_native_mode_shows() {
	bench B140HAN01.1 S1
	store reference 2020-03-01T14:30:00.000000Z
	expect 0 panelbench log
	has out interrupted
}

test_since_takes_a_time_as_the_log_prints_it() {
	bench B140HAN01.1 S1
	store mode 2020-03-01T14:30:00.000000Z
	while read -r count since; do
		expect 0 panelbench log --json --verdict interrupted --since "$since"
		json ".modes | length == $count"
	done <<-END
		1 2020-03-01
		0 2020-03-02
		1 2020-03-01T14:30
		0 2020-03-01 14:30:01
		1 2020-03-01T14:30:00.000000Z
		1 2020-03-01T22:00:00+08:00
	END
	expect 2 panelbench log --since 2020-02-31
	expect 2 panelbench log --since 01/03/2020
}

test_csv_reads_back_and_runs_no_formula() {
	bench B140HAN01.1 '=A1,"友"'
	expect 0 panelbench log --csv
	same "$(sqlite3 :memory: '.import --csv out log' 'SELECT serial, timing_clock_khz FROM log')" \
		"'=A1,\"友\"|141000"
}

test_another_stations_records_merge_once() {
	bench B140HAN01.1 S1
	bench B140XTT01.0 S2 --db 'file:other?.db'
	expect 0 panelbench log merge 'file:other?.db'
	expect 0 panelbench log merge 'file:other?.db' --json
	json '.added == 0'
	expect 0 panelbench log --json
	json '[.modes[].serial] == ["S1", "S2", "S2"]'
}

test_check_reads_the_file_that_is_named() {
	bench B140HAN01.1 S1
	expect 0 panelbench log check
	head -c 9000 data/panelbench/records.db >cut.db
	expect 2 panelbench log check cut.db
	has err 'cut.db is damaged'
	expect 2 panelbench log list cut.db
	has err '--db'
}

test_what_is_simulated_says_so_in_each_format() {
	expect 1 panelbench measure --panel B140HAN01.1 --backend headless --dwell 0 --meter simulated:dim-corner
	expect 0 panelbench log --kind measurement
	has out 'fail     (simulated) Uniformity, 13 points'
	expect 0 panelbench log --kind measurement --csv
	has out ',fail,,true,'
	expect 0 panelbench log --kind reading
	same "$(grep -c '(simulated)' out)" 32
}

run_tests

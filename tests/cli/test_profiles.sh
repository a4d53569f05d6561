#!/usr/bin/env bash
# shellcheck source=../support/script.sh
source "$(dirname "$0")/../support/script.sh"

panels=(B116HAN03.3 B140EW01-V3 B140HAN01.1 B140XTT01.0 B173RW01-V0)

# own_profile FILE SED-SCRIPT: an edited copy of a built-in profile among the user's own.
own_profile() {
	mkdir -p config/panelbench/panels
	sed "$2" "$TESTS/../assets/panels/B140HAN01.1.ini" >"config/panelbench/panels/$1"
}

test_the_panels_are_listed_and_shown() {
	expect 0 panelbench panels --json
	same "$(jq -r '.panels[].name' out | xargs)" "${panels[*]}"
	expect 0 panelbench panels b173rw01-v0
	has out '105.600 1600 1664 1706 1930 900 903 906 912 -hsync -vsync  59.994546'
	has out "52.8 MHz is one channel's clock"
	expect 2 panelbench panels B140HAN01
	has err 'Did you mean B140HAN01.1?'
}

test_a_users_profile_is_added_or_takes_precedence() {
	own_profile mine.ini 's/^name = .*/name = Mine/'
	own_profile tighter.INI 's/^luminance = 255/luminance = 280/'
	expect 0 panelbench panels --json
	json '.panels | length == 6'
	expect 0 panelbench panels B140HAN01.1 --json
	json '.optical.luminance.min == 280'
}

test_a_broken_profile_is_not_replaced_by_the_built_in_one() {
	own_profile B140HAN01.1.ini 's/^bits/bist/'
	expect 2 panelbench timing --panel B140HAN01.1
	has err 'B140HAN01.1.ini:10: unknown key "bist"'
	expect 0 panelbench panels
	has err 'Did you mean bits?'
}

test_two_profiles_of_one_name_are_pointed_out() {
	own_profile a.ini ''
	own_profile b.ini ''
	expect 0 panelbench panels
	has err 'b.ini is left out'
}

test_a_timing_is_written_in_each_text_format() {
	local numbers='69.300 1366 1404 1426 1436 768 771 777 803 -hsync -vsync'
	local timing=(panelbench timing --panel B140XTT01.0 --timing edid)
	same "$("${timing[@]}")" "Modeline \"1366x768_60.10\" $numbers"
	same "$("${timing[@]}" --format kmstest)" 69300000,1366/38/22/10/-,768/3/6/26/-
	expect 0 "${timing[@]}" --format xrandr --connector LVDS-2
	has out "xrandr --newmode \"1366x768_60.10\" $numbers"
	has out 'xrandr --output LVDS-2 --mode "1366x768_60.10"'
	for format in modeline xrandr kmstest; do
		expect 0 panelbench timing --timing "$("${timing[@]}" --format $format)"
		has out "$numbers"
	done
	expect 0 "${timing[@]}" --json
	json '[.clock_khz, .hfront_porch, .hsync_len, .hback_porch, .vback_porch, .hsync_positive]
		== [69300, 38, 22, 10, 26, false]'
}

test_dtc_compiles_the_device_tree_node() {
	expect 0 panelbench timing --panel B173RW01-V0 --format dts
	echo "/dts-v1/; / { $(<out) };" | dtc -q -o panel.dtb
	same "$(for name in clock-frequency {h,v}{active,front-porch,sync-len,back-porch}; do
		fdtget panel.dtb /panel-timing "$name"
	done | xargs)" '105600000 1600 64 42 224 900 3 3 6'
}

test_edid_decode_passes_the_edid_of_each_timing() {
	for panel in "${panels[@]}"; do
		for timing in $(panelbench panels "$panel" --json | jq -r '.timings[].name'); do
			expect 0 panelbench timing --panel "$panel" --timing "$timing" --format edid -o e.bin
			expect 0 edid-decode --check --xmodeline e.bin
			same "$(grep Modeline out | cut -d'"' -f3 | xargs | tr '[:upper:]' '[:lower:]')" \
				"$(panelbench timing --panel "$panel" --timing "$timing" | cut -d' ' -f3-)"
			expect 0 panelbench edid e.bin --json
			json ".panel == \"$panel\""
		done
	done
}

test_a_timing_outside_the_ranges_needs_force() {
	local fast='200 1920 1936 1952 2104 1080 1083 1097 1116'
	expect 2 panelbench timing --panel B140HAN01.1 --timing "$fast"
	has err '--force'
	expect 0 panelbench timing --panel B140HAN01.1 --timing "$fast" --force
	expect 2 panelbench timing --panel B140HAN01.1 --timing edid2
	has err 'It has: typ, edid.'
}

run_tests

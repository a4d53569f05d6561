#!/usr/bin/env bash
# Prints the figures of docs/performance.md that need a KMS driver. It judges nothing.
# shellcheck source=guest.sh
source "$(dirname "$0")/guest.sh"

true_hz() { held_mode | awk '{printf "%.9f", $1 * 1000 / $5 / $9}'; }

measure_pattern_changes() {
	plug B140HAN01.1
	for _ in {1..20}; do
		printf 'show %s\n' uniformity13 crosstalk mosaic grayscale stripes
	done | panelbench remote 2>err >answers
	jq -rs '.[1:]|[range(length - 1) as $i|(.[$i + 1].frame_time_ns - .[$i].frame_time_ns) *
		.[$i].timing.refresh_hz / 1e9|round]|
		"pattern changes at the next vblank: \(map(select(. == 1))|length) of \(length)"' answers
}

measure_response() {
	plug B140HAN01.1
	panelbench show response:frames=1 --dwell 60.1 --json 2>err |
		jq -r '"response, changing every frame for 60.1 s: \(.missed_frames) frames missed"'
}

# modetest prints a rate every 60 frames. Its first is left out, since that includes its start.
compare_rates() {
	local hz connector
	plug "$1"
	connector=$(modetest -M vkms -c | awk '$4 == "eDP-1" {print $1}')
	{
		sleep 6
		true_hz >true
	} | modetest -M vkms -v -s "$connector:#0" 2>&1 | awk '/^freq/ && n++ {print $2 + 0}' >theirs
	hz=$(<true)
	printf 'timing native\nmeasure\nmeasure\nmeasure\n' | panelbench remote 2>err |
		jq .measured_hz >ours
	for program in theirs ours; do
		awk -v hz="$hz" '{print ($1 / hz - 1) * 1e6}' "$program" >>"../$program"
	done
}

measure_frame_rate() {
	each_row compare_rates < <(printf '%s\n' B140HAN01.1 B116HAN03.3 B140EW01-V3 B173RW01-V0 \
		B140XTT01.0 | sed 's/.*/& | &/')
	awk '{sum[FILENAME] += $1 * $1; count[FILENAME]++} END {
		theirs = sqrt(sum["theirs"] / count["theirs"]); ours = sqrt(sum["ours"] / count["ours"])
		printf "frame rate, RMS error: modetest -v %.1f ppm (%d readings), panelbench %.3f ppm (%d), ratio %.0f\n",
			theirs, count["theirs"], ours, count["ours"], theirs / ours}' theirs ours
}

kib() { awk -v key="$1:" '$1 == key {print $2}' "/proc/$2/status"; }

measure_memory() {
	plug B140HAN01.1
	panelbench run --dwell 1 >out 2>err &
	eventually grep -q 'Pattern 11' err
	echo "run at 1920x1080, peak resident: $(kib VmHWM $!) KiB"
	wait
	panelbench soak --duration 11m --dwell 5 >out 2>err &
	for minutes in 1 5 10; do
		sleep $((minutes == 1 ? 60 : minutes == 5 ? 240 : 300))
		echo "soak after $minutes min, resident: $(kib VmRSS $!) KiB"
	done
}

ONLY=${ONLY:-$(compgen -A function measure_ | xargs)}
run_in_vm --icount

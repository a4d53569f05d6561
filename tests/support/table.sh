#!/usr/bin/env bash
# each_row FUNCTION <<TABLE: calls it with the cells of each row, which " | " parts. The first cell
# is the case's name, and is not passed. Each case has an empty folder, and records of its own.
each_row() {
	local row cells folder
	while IFS= read -r row; do
		mapfile -t cells < <(sed -E 's/^\s+//; s/ +\| +/\n/g' <<<"$row")
		folder=$(mktemp -d -p .)
		(
			trap '(($? == 0)) || echo "  in the case: ${cells[0]}" >&2' EXIT
			cd "$folder" || exit
			export XDG_DATA_HOME=$PWD/data
			"$1" "${cells[@]:1}"
		) </dev/null
	done
}

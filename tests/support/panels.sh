#!/usr/bin/env bash
# edid_of PANEL: the EDID of its datasheet, in binary.
edid_of() {
	"$PANELBENCH" panels "$1" --json | jq -r '.edid | ascii_upcase' | basenc --base16 -d
}

#!/usr/bin/env bash
# shellcheck source=../support/script.sh
source "$(dirname "$0")/../support/script.sh"

test_a_mistyped_command_gets_a_suggestion() {
	expect 2 panelbench sweeep
	has err 'Did you mean sweep?'
}

run_tests

#!/usr/bin/env bash
# shellcheck source=../support/script.sh
source "$(dirname "$0")/../support/script.sh"

test_a_mistyped_command_gets_a_suggestion() {
	expect 2 panelbench sweeep
	has err 'Did you mean sweep?'
}

commands() {
	panelbench --help | awk '/^  [a-z]/ { print $1 }'
}

test_the_version_is_printed() {
	expect 0 panelbench --version
	grep -qxE 'panelbench [0-9]+\.[0-9]+\.[0-9]+' out || fail 'no version'
}

test_each_command_has_help_and_an_example_that_parses() {
	(($(commands | wc -l) >= 16)) || fail 'commands are missing'
	for command in $(commands); do
		expect 0 panelbench "$command" --help
		example=$(sed -n '/^Example:/,$p' out | grep -o "panelbench $command\b[^|<>]*") ||
			fail "$command has no example"
		expect 0 xargs -a <(echo "$example --help") env
	done
}

test_bad_usage_names_the_fix() {
	while IFS='|' read -r words message; do
		# shellcheck disable=SC2086
		expect 2 panelbench $words
		has err "$message"
		same "$(<out)" ''
	done <<-END
		timing --pnael x|Did you mean --panel?
		timing --panel|--panel needs a value
		timing --panel --json|--panel needs a value
		timing --json=yes|--json takes no value
		timing --timing 141 1920|Put quotes around
		timing --panel B140HAN01.1 --format=dtb|Did you mean dts?
		timing --panel B140HAN01.1 --json -o -|both write to standard output
		import|import needs FILE
	END
}

test_the_man_page_is_clean_and_has_each_command() {
	panelbench help --format man >page
	expect 0 groff -man -ww -Tascii -P-cbou page
	same "$(<err)" ''
	for command in $(commands); do has out "panelbench $command"; done
}

completions() {
	local COMP_WORDS=(panelbench "$@") COMP_CWORD=$# COMPREPLY=()
	_panelbench
	echo "${COMPREPLY[*]}"
}

test_bash_completes_commands_options_and_names() {
	eval "$(panelbench help --format bash)"
	same "$(completions swe)" sweep
	same "$(completions timing --form)" --format
	same "$(completions timing --format k)" kmstest
	same "$(completions run --panel B17)" B173RW01-V0
	same "$(completions panels B17)" B173RW01-V0
	same "$(completions show mos)" mosaic
	same "$(completions log me)" merge
	same "$(completions run --db '')" ''
}

test_a_profiles_name_is_not_run_by_the_completions() {
	mkdir -p config/panelbench/panels
	sed "s/^name = .*/name = \$(>ran)/" "$TESTS/../assets/panels/B140HAN01.1.ini" >config/panelbench/panels/a.ini
	eval "$(panelbench help --format bash)"
	same "$(completions run --panel B17)" B173RW01-V0
	[[ ! -e ran ]] || fail 'the name was run'
}

run_tests

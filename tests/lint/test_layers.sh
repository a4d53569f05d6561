#!/usr/bin/env bash
# shellcheck source=../support/script.sh
source "$(dirname "$0")/../support/script.sh"

test_only_an_include_that_points_down_passes() {
	while read -r file header message; do
		rm -rf app kms patterns
		mkdir -p app kms patterns "$(dirname "$file")"
		printf '\n#include %s\n' "$header" >"$file"
		expect $((${#message} > 0)) "$TESTS/lint/layers"
		[[ -z $message ]] || has out "$message"
	done <<-END
		app/cli/a.c "app/gui/b.h"
		app/report/a.c "app/inspection/b.h"
		app/panel/a.h "patterns/b.h"
		kms/a.c "kms/b.h"
		kms/a.c <sys/mman.h>
		app/panel/a.c "app/cli/b.h" app/panel/a.c:2: app/panel may not include app/cli
		app/gui/views/a.h <app/cli/b.h> app/gui may not include app/cli
		app/records/a.c "app/display/b.h" app/records may not include app/display
		patterns/a.c "kms/b.h" patterns may not include kms
		kms/a.c "app/text/b.h" kms may not include app/text
		app/cli/a.c "tests/support/b.h" app/cli may not include tests
		app/text/a.c "../cli/b.h" from the top of the tree
		app/new/a.c <stdio.h> app/new is in no layer
	END
}

run_tests

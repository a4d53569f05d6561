#!/usr/bin/env bash
# Builds the last commit from a clone, installs it both ways, and runs it with the clone gone.
# shellcheck source=../support/script.sh
source "$(dirname "$0")/../support/script.sh"

skip() {
	echo "skipped: $*"
	exit 77
}

top=$(dirname "$TESTS")
[[ -e $top/.git ]] || skip 'this is not a git checkout'
((EUID == 0)) || skip 'installing a package needs root'
! dpkg-query -s panelbench >/dev/null 2>&1 || skip 'panelbench is installed, and would be replaced'

apt_get() {
	DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=600 --no-install-recommends "$@"
}

# check_installed PREFIX
check_installed() {
	for file in lib/udev/rules.d/90-panelbench.rules share/{applications/panelbench.desktop,icons/hicolor/scalable/apps/panelbench.svg} \
		share/{bash-completion/completions/panelbench,fish/vendor_completions.d/panelbench.fish} \
		share/{man/man1/panelbench.1.gz,doc/panelbench/{copyright,docs/profiles.md}}; do
		# A minimal system tells dpkg to leave out manuals.
		[[ -s $1/$file || ($1 == /usr && -s unpacked/usr/$file) ]] || fail "$1 lacks $file"
	done
	expect 0 desktop-file-validate "$1/share/applications/panelbench.desktop"
	mkdir elsewhere
	cd elsewhere || exit
	expect 0 "$1/bin/panelbench" run --panel B140HAN01.1 --backend window --dwell 0 --serial "$1"
	expect 0 "$1/bin/panelbench" log --serial "$1" --json
	json '.modes[0] | .backend == "window" and (.expected_hz | near(60.049471; 1e-6))'
	cd .. && rm -r elsewhere
}

test_it_runs_installed_with_the_checkout_gone() {
	git config --global safe.directory '*'
	expect 0 git clone "file://$top" clone
	expect 0 clone/build.sh package
	expect 0 cmake --install clone/build-package --prefix "$PWD/prefix"
	mv clone/build/panelbench_*.deb panelbench.deb
	rm -rf clone

	dpkg-deb --field panelbench.deb Depends >depends
	for package in libdrm2 libsdl2 libsqlite3 fonts-inter fonts-wqy-microhei; do has depends $package; done
	dpkg-deb --extract panelbench.deb unpacked

	start_x 1920x1080
	check_installed "$PWD/prefix"
	(
		trap 'apt_get purge panelbench >/dev/null' EXIT
		expect 0 apt_get install ./panelbench.deb
		check_installed /usr
	)
	[[ ! -e /usr/bin/panelbench ]] || fail 'the package was left installed'
}

run_tests

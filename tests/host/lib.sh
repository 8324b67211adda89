# SPDX-License-Identifier: GPL-2.0-only
# For the tests that run on the host.
# shellcheck shell=dash

fail() {
	echo "FAIL: $*" >&2
	exit 1
}

# project_files PATTERN...: the checkout's own files, committed or not. $FILES narrows them.
project_files() {
	local file

	git -C "$SRC" ls-files --cached --others --exclude-standard -- "$@" | while read -r file; do
		case $file in
		"${FILES-}"*) [ ! -f "$SRC/$file" ] || echo "$file" ;;
		esac
	done
}

# copy_project DIRECTORY: a clean copy of the checkout
copy_project() {
	mkdir -p "$1"
	FILES='' project_files . | tar -C "$SRC" -cf - -T - | tar -C "$1" -xf -
}

project_version() {
	sed -n 's/^#define LEGACY_FLASH_VERSION "\(.*\)"/\1/p' "$SRC/include/legacy-flash-version.h" |
		grep . || fail "the project has no version"
}

# quietly COMMAND...: it must succeed and print nothing, so no warning either
quietly() {
	local output

	output=$("$@" 2>&1) || fail "$* failed: $output"
	[ -z "$output" ] || fail "$* printed: $output"
}

# fails_with REGEX COMMAND...
fails_with() {
	local pattern="$1" output

	shift
	! output=$("$@" 2>&1) || fail "succeeded, but should not: $*"
	echo "$output" | grep -qE -- "$pattern" || fail "no '$pattern' in: $output"
}

# make_schema KERNEL-SOURCE: put our bindings in "bindings" with those they use, and make schema.json
make_schema() {
	local theirs="$1/Documentation/devicetree/bindings/mtd"

	mkdir -p bindings/mtd
	cp -r "$SRC"/Documentation/devicetree/bindings/mtd/*.yaml "$theirs/mtd.yaml" \
		"$theirs/partitions" bindings/mtd
	dt-mk-schema -j bindings >schema.json
}

# modules_in DIRECTORY: their names, sorted, on one line
modules_in() {
	find "$1" -name '*.ko' -printf '%f\n' | sed 's/\.ko$//' | LC_ALL=C sort | xargs
}

# assert_modules DIRECTORY NAME...
assert_modules() {
	local found

	found=$(modules_in "$1")
	shift
	[ "$found" = "$*" ] || fail "the modules are '$found', expected '$*'"
}

assert_all_drivers() {
	assert_modules "$1" hitachi-and hitachi-and-gpio hitachi-and-mmio nor29 superand
}

# try_in_guest DIRECTORY: the drivers in it, and no others, carry UBIFS in the stock guest
try_in_guest() {
	assert_all_drivers "$1"
	"$SRC/tests/run" --jobs 1 --set "MODULES=$(realpath "$1")" "$SRC/tests/host/install/in-guest.sh"
}

# SPDX-License-Identifier: GPL-2.0-only
# flash-reader builds without a warning, has its options in its manual page and refuses misuse.
# packages: gcc make groff-base
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

manual=$SRC/tools/reader/flash-reader.1
quietly make -s -C "$SRC/tools" O="$PWD" "$PWD/flash-reader"
quietly groff -man -ww -z "$manual"
for word in $(./flash-reader --help | grep -oE -- '--[a-z]+'); do
	sed 's/\\-/-/g' "$manual" | grep -q -- "$word" || fail "the manual page lacks $word"
done

# misuse REGEX ARGUMENT...
misuse() {
	local pattern="$1" status=0

	shift
	./flash-reader "$@" 2>said || status=$?
	[ "$status" = 2 ] || fail "$*: exit status $status"
	grep -qE -- "$pattern" said || fail "$*: no '$pattern' in: $(cat said)"
}

for reads in 0 2 17 -1 3x ''; do
	misuse 'odd number' --reads "$reads"
done
misuse 'only one DUMP' /dev/mtd0 dump
misuse 'needs a DUMP' --data image
ln -s . here
for name in dump ./dump "$PWD/dump" here/dump dump.unstable ./dump.unstable; do
	misuse 'of another name' --data "$name" dump
done
# Another file gets as far as the search for a chip.
mkdir other
fails_with no-such-chip ./flash-reader --chip no-such-chip --data other/dump dump
fails_with 'cannot create missing/data' ./flash-reader --chip no-such-chip --data missing/data dump
[ -z "$(find . -name '*.partial-*')" ] || fail "a temporary file is left"
misuse 'help' --write

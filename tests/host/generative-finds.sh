# SPDX-License-Identifier: GPL-2.0-only
# The generative test finds the first release's four mixed faults unaided, and each shrinks to a
# few steps that fail again when replayed. RELEASE may name a checkout of it.
# long: yes
# packages: gcc git libc6-dev make
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

if [ -z "${RELEASE-}" ]; then
	RELEASE=$PWD/release
	mkdir "$RELEASE"
	git -C "$SRC" archive -o "$PWD/release.tar" 28a0aa2 drivers include ||
		fail "this checkout lacks the release's commit; set RELEASE"
	tar -C "$RELEASE" -xf release.tar
fi
quietly make -s -C "$SRC/tests/host/generative" O="$PWD" TREE="$RELEASE"

for rule in opens/no-table spares/burst wrong/old-table opens/bad-table; do
	! ./and-generative -r "$rule" -n 20000 >found.seq || fail "nothing broke $rule"
	sed '/^$/,$d' found.seq
	[ "$(grep -c '^[a-z]' found.seq)" -le 15 ] || fail "the sequence for $rule did not shrink"
	fails_with "FAILURE.*$rule" ./and-generative -r "$rule" found.seq
done

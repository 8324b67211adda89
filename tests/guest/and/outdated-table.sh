# SPDX-License-Identifier: GPL-2.0-only
# A table that outlives its successor in retired sectors never brings old data back.
# variants: hn29v25611a hn29w6411a
# long: hn29w6411a
# shellcheck shell=dash disable=SC2046 source=/dev/null
. /src/tests/guest/and/table.inc

# outlive HOW: the table's sectors fail in this way, and page 0 moves on without them
outlive() {
	and_load
	erase_blocks 0 1
	put 0 old
	cat "$DEVICE/table" >older
	live_sectors 0 | sed "s/.*/0 & $1/" >"$SIM/fail"
	sim_set fail "$(locate 0) unchanged"
	put 0 new
	assert_eq "$(health grown_bad)" $((2 * PIECES + 1)) 'grown-bad sectors'
	cat "$DEVICE/table" >saved
	assert_fails_with 'File exists' send restore_stale older
	destroy_table flips 0 $(live_sectors 0)
	bind
	assert_refused no-table
}

assert_restored() {
	send restore saved
	rebind
	assert_holds 0 new
}

random_file old "$PAGE"
random_file new "$PAGE"

# What will not erase is programmed over.
outlive 'erase unchanged'
assert_log 'no copy of the table is readable'
assert_restored
and_stop

# What will not change at all is given away by the remains of its successor.
outlive unchanged
assert_log 'the only readable table is outdated'
unbind
sim_set snapshot 1
bind
assert_restored

# With no saved table, the user may have the old one knowingly.
unbind
sim_set rollback 1
bind
ask restore_stale outdated
use_first_mtd
assert_holds 0 old
assert_fails_with 'File exists' ask restore_stale outdated

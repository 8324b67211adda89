# SPDX-License-Identifier: GPL-2.0-only
# Chips that the first release left refused, short of spares or on an outdated table
# open again with their data. tests/golden/make-and-troubled.sh made them.
# variants: hn29w6411a hn29v25611a
# guests: stock s390x
# packages: xz-utils
# shellcheck shell=dash disable=SC2086 source=/dev/null
. /src/tests/guest/and/table.inc

host_run "xz -dc \"\$SRC/tests/golden/$PART-troubled.tar.xz\"" | tar -x
yes old | head -c "$PAGE" >old.page
yes new | head -c "$PAGE" >new.page
insert_unbound factory_bad=0 bad_sectors=5

load() {
	[ ! -e "$DEVICE/driver" ] || unbind
	put_sectors 0 0 <"$1.homes"
	put_sectors 0 "$HOMES" <"$1.pool"
	sim_set ops 0
	log_clear
}

assert_whole() {
	assert_eq "$(chip_state)" ready state
	use_first_mtd
	assert_holds 0 new.page
	sim_set ops 0
	rebind
	assert_eq "$(sim_get ops)" 0 'programs and erases of the next probe'
	assert_holds 0 new.page
}

if [ "$PART" = hn29w6411a ]; then
	for state in evicted raw-page; do
		load $state
		bind
		assert_whole
		assert_eq "$(health grown_bad)" 0 "grown-bad sectors of $state"
	done
	exit 0
fi

load drained
bind
assert_ge "$(health grown_bad)" 15 'grown-bad sectors'
ask retest 1
assert_eq "$(health grown_bad) $(health spares_left)" '0 616' health
assert_whole

# One probe is enough to spoil the old table in its retired sector.
load remains
bind
assert_whole
live=$(live_sectors 0)
destroy_table 377 0 $live
bind
assert_refused no-table
assert_log 'no copy of the table is readable'

# Without that probe, the pool gives the old table away.
for how in flips 377 0; do
	load remains
	destroy_table $how 0 $live
	bind
	assert_refused no-table
	assert_log 'the only readable table is outdated'
done
send restore saved
assert_whole

load adopted
bind
assert_holds 0 old.page
# shellcheck disable=SC2094
assert_fails_with busy send restore saved <"$MTD"
send restore saved
assert_whole

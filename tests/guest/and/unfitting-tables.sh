# SPDX-License-Identifier: GPL-2.0-only
# restore refuses a valid table that would look for a page in a spare which lacks it:
# one from before a re-test, or a later one of another chip with the same factory verdicts.
# variants: hn29w6411a
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/table.inc

# retire PAGE FILE: the page gets that data, in a spare
retire() {
	sim_set fail "$(locate "$1") program"
	put "$1" "$2"
	assert_ge "$(locate "$1" | cut -d' ' -f2)" "$HOMES" "the sector of page $1"
}

# assert_stale: with its table lost, the chip refuses "before" and takes its latest
assert_stale() {
	cat "$DEVICE/table" >latest
	lose_table
	assert_fails_with Stale send restore before
	send restore latest
	use_first_mtd
	assert_holds 0 first
}

random_file first "$PAGE"
random_file second "$PAGE"
and_insert factory_bad=0
and_start
get_sectors 0 "$HOMES" 640 >new-pool
erase_blocks 0 1
retire 0 first
cat "$DEVICE/table" >before

# The freed spare does not take the place of a table sector that stays retired.
worn=$(live_sectors 0 | head -n 1)
sim_set fail clear
sim_set fail "0 $worn"
mark_bad 3
spare=$(locate 0)
ask retest 1
assert_eq "$(locate 0) $(health grown_bad)" '0 0 1' 'page 0, and grown-bad sectors'
sim_set flip "$spare 5"
assert_stale

# Nor is it the next to get a page, before or after a probe.
retire 1 second
assert_stale
cat "$DEVICE/table" >before
sim_set fail clear
ask retest 1
retire 2 second
assert_stale

# Another chip, which works and has its page 2 at home.
and_stop
and_insert factory_bad=0
put_sectors 0 "$HOMES" <new-pool
and_start
put 2 first
assert_fails_with 'File exists' send restore latest
assert_holds 2 first

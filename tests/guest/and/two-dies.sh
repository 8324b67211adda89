# SPDX-License-Identifier: GPL-2.0-only
# Both dies work at once, on an aligned pair of pages only, and a failure on either is seen.
# variants: hn29w12814a hn29w12814a,shared_ready=1 hn29w12814a,ready_pin=0
# shellcheck shell=dash disable=SC2153

and_load timing=typical
random_file data "$BLOCK"
sim_set stats 0
erase_blocks 0 1
assert_ge "$(counter both_busy)" 2 'overlapping erases'

# Pages 1 to 30: the first and the last have no partner.
head -c $((30 * PAGE)) data >most
sim_set stats 0
put 1 most
assert_eq "$(counter both_busy)" 14 'overlapping programs'
assert_holds 1 most
cells 3 | head -c "$PAGE" >stored
assert_eq "$(locate 3 | cut -c1) $(hex stored)" "1 $(hex most $((2 * PAGE)) "$PAGE")" 'page 3'

# fail_each BLOCK: a program and an erase on each die
fail_each() {
	local page=$(($1 * PAGES)) before

	before=$(health grown_bad)
	sim_set fail "$(locate $((page + 2))) erase"
	sim_set fail "$(locate $((page + 19))) erase"
	sim_set fail "$(locate $((page + 6))) program"
	sim_set fail "$(locate $((page + 7))) program"
	erase_blocks "$1" 1
	put "$page" data
	assert_eq "$(get "$page" "$PAGES")" '0 0 0' 'ECC counts'
	assert_same data.out data
	assert_eq "$(health grown_bad)" $((before + 4))
}

fail_each 1
assert_eq "$(counter failures_lost)" 0

# A host held up before it raises CE loses the error flags, and has to look.
sim_set late_ce 1
fail_each 2
assert_ge "$(counter failures_lost)" 2 'failures that CE cleared'
assert_ge "$(counter erase_verify)" 1 'erase verifies'

# With the CE lines swapped, a saved table would scramble the pages.
cat "$DEVICE/table" >saved
unbind
get_sectors 0 "$HOMES" 640 >pool0
get_sectors 1 "$HOMES" 640 | put_sectors 0 "$HOMES"
put_sectors 1 "$HOMES" <pool0
sim_set ops 0
bind
assert_fails_with 'Invalid argument' send restore saved
assert_log 'are the CE lines swapped'
assert_refused bad-table

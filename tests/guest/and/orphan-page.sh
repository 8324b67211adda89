# SPDX-License-Identifier: GPL-2.0-only
# A cut in a replacement leaves a page in a free spare. After the next probe that page is no
# reason to refuse the chip if it loses a copy of its table, or to refuse its saved table.
# variants: hn29v25611a hn29w12814a
# shellcheck shell=dash disable=SC2046 source=/dev/null
. /src/tests/guest/and/table.inc

and_load
write_kept_data
erase_blocks 1 1
# The probe's first look is at the first bytes of a sector, and these are blank.
{ filled 377 64 && head -c $((PAGE - 64)) kept; } >page
spare=$(pool 0 | awk '$2 == 65535 { last = $1 } END { print last }')

sim_set fail "$(locate "$PAGES") program"
sim_set cut_on program
sim_set cut_mode clean
sim_set snapshot 1
for cut in $(seq 2 9); do
	unbind
	sim_set rollback 1
	bind
	sim_set cut_after "$cut"
	assert_fails put "$PAGES" page
	get_sectors 0 "$spare" | head -c "$PAGE" >found
	! cmp -s found page || break
done
assert_same found page

power_cycle
assert_match "$(pool 0 | xargs)" "$spare 65535"
get_sectors 0 "$spare" | head -c "$PAGE" >found
assert_same found page
sim_set ops 0
rebind
assert_eq "$(sim_get ops)" 0 'programs and erases of the second probe'
cat "$DEVICE/table" >latest

destroy_table 000 0 $(live_sectors 0 | tail -n "$PIECES")
bind
assert_eq "$(chip_state)" ready 'the state with one copy of the table'
assert_holds 0 kept

lose_table
send restore latest
use_first_mtd
assert_holds 0 kept

# SPDX-License-Identifier: GPL-2.0-only
# After a restore the driver trusts nothing that it knew: the table, bad blocks and erased sectors.
# If the table is gone, requests fail and nothing is formatted.
# variants: hn29v25611a hn29w12814a
# needs: and restore-drill
# shellcheck shell=dash disable=SC2046,SC2153 source=/dev/null
. /src/tests/guest/and/table.inc

# hibernate COMMAND...: other software does that between the snapshot and the restore
hibernate() {
	assert modprobe restore_drill "device=${DEVICE##*/}"
	"$@"
	rmmod restore_drill
}

# keep NAME, bring_back NAME: the first two blocks and the pool
keep() {
	for die in $(each_die); do
		get_sectors "$die" 0 $((2 * PAGES)) >"$1.homes$die"
		get_sectors "$die" "$HOMES" 640 >"$1.pool$die"
	done
}

bring_back() {
	for die in $(each_die); do
		put_sectors "$die" 0 <"$1.homes$die"
		put_sectors "$die" "$HOMES" <"$1.pool$die"
	done
}

lose_table_after_writes() {
	bring_back after
	for sector in $table_sectors; do
		filled 377 "$SECTOR" | put_sectors 0 "$sector"
	done
}

and_load
erase_blocks 0 2
keep before
write_kept_data
put "$PAGES" kept
mark_bad 5
keep after
cat "$DEVICE/table" >later
table_sectors=$(live_sectors 0)

unbind
sim_set fail clear
bring_back before
bind
use_first_mtd
erase_blocks 1 1
small_partition 4
part=$MTD_NUM
use_first_mtd

hibernate bring_back after
assert_same "$DEVICE/table" later
assert_holds 0 kept
assert_eq "$(mtd_attr bad_blocks) $(cat "/sys/class/mtd/mtd$part/bad_blocks")" '1 1' 'bad blocks'
# The driver had erased this page, and it is no longer blank.
random_file page "$PAGE"
put "$PAGES" page
assert_holds "$PAGES" page

# A chip that answers late gets its table read at the first request.
hibernate sim_set dead_bus ff
assert_fails_with 'No such device' get 0 1
sim_set dead_bus off
assert_holds 0 kept
hibernate sim_set dead_bus ff
sim_set dead_bus off
assert_fails_with 'File exists' ask format erase

erase_blocks 1 1
sim_set ops 0
hibernate lose_table_after_writes
assert_log 'not usable after hibernation'
assert_fails_with 'No such device' get 0 1
assert_fails_with 'No such device' put 9 page
assert_eq "$(chip_state) $(sim_get ops)" 'no-table 0' 'the state, and programs and erases'
# shellcheck disable=SC2094
assert_fails_with busy send restore later <"$MTD"
send restore later
use_first_mtd
assert_holds 0 kept
put "$PAGES" page
assert_holds "$PAGES" page

# SPDX-License-Identifier: GPL-2.0-only
# Through memory-mapped windows, data and OOB reach the cells and come back, and failures show.
# variants: hn29v25611a hn29w12814a hn29w6411a hn29v25611a,ready_pin=0 hn29w12814a,ready_pin=0
# newest-variants: hn29w6411a
# guests: stock newest
# long: hn29v25611a hn29w6411a hn29v25611a,ready_pin=0 hn29w12814a,ready_pin=0
# shellcheck shell=dash

# assert_in_cells PAGE: its sector holds that page of "data"
assert_in_cells() {
	cells "$1" >sector
	assert_eq "$(hex sector 0 "$PAGE")" "$(hex data $(($1 * PAGE)) "$PAGE")" "page $1's cells"
}

and_load mapped=1 timing=typical
assert_eq "$(chip_state)" ready
random_file data $((4 * PAGE))
random_oob free "$FREE"

erase_blocks 0 1
sim_set accesses 0
put 0 data
assert_ge "$(accesses data-write8)" $((4 * SECTOR)) 'bytes written'
assert_in_cells 0
assert_in_cells 3

sim_set accesses 0
assert_holds 0 data
assert_eq "$(accesses data-read8)" $((4 * SECTOR)) 'bytes read'
for range in '1 1' "$((PAGE - 3)) 7" "$((PAGE + 5)) $((2 * PAGE + 1))"; do
	# shellcheck disable=SC2086
	mtd-steps "$MTD" read $range >got
	# shellcheck disable=SC2086
	assert_eq "$(hex got 0 $((4 * PAGE)))" "$(hex data $range)" "the bytes at $range"
done

# The OOB is written and read on its own.
put 3 /dev/null auto free
assert_in_cells 3
assert_eq "$(hex sector $((PAGE + FREE_AT)) "$FREE")" "$(hex free)" 'free bytes in the cells'
get 3 0 auto "$FREE" >/dev/null
assert_same oob.out free

flip 1 9 2
assert_eq "$(get 0 4 | cut -d' ' -f2)" 2 'bits corrected'
assert_same data.out data
flip 2 9 $((4 * STRENGTH))
assert_fails_with 'Bad message' get 2 1

erase_blocks 0 1
cells 3 >sector
assert_eq "$(hex sector 0 "$PAGE" | tr -d f)" '' 'what the erase left'
sim_set fail "$(locate 3) program"
put 0 data
assert_log 'failed to program, replaced by spare'
assert_in_cells 3

sim_set dead_bus ff
assert_fails get 0 1
sim_set dead_bus off
power_cycle
assert_holds 0 data
assert_eq "$(health grown_bad)" 1 'grown-bad sectors'
assert_access_kinds command-read8 command-write8 address-read8 address-write8 data-read8 data-write8

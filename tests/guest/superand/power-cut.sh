# SPDX-License-Identifier: GPL-2.0-only
# A cut spoils one sector; a block is erased front first; a dead chip acknowledges nothing.
# variants: x8 x16-polled
# shellcheck shell=dash

load_chip erase_size=$((4 * SECTOR))
preload data $((2 * ERASE_SIZE))
blank_file blank $((2 * SECTOR))
slice data $((3 * SECTOR)) $((5 * SECTOR)) >rest
sim_set cut_mode torn

for level in 00 ff; do
	sim_set dead_bus "$level"
	assert_fails slice "$MTD" 0 16
	assert_fails slice "$MTD" 0 "$ERASE_SIZE"
	assert_fails erase 0
	sim_set dead_bus off
	assert_holds "$MTD" 0 data
done

sim_set cut_after 3
assert_fails erase 0
power_cycle
assert_eq "$(sim_get spoiled)" 2 'the spoiled sector'
assert_holds "$MTD" 0 blank
assert_holds "$MTD" $((3 * SECTOR)) rest

erase 0
slice data 0 "$SECTOR" >first
slice data 0 $((2 * SECTOR)) >both
sim_set cut_after 2
assert_fails put both "$MTD" 0
power_cycle
assert_eq "$(sim_get spoiled)" 1 'the spoiled sector'
assert_holds "$MTD" 0 first
assert_fails_with 'File exists' put first "$MTD" "$SECTOR"

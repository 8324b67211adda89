# SPDX-License-Identifier: GPL-2.0-only
# A bus that dies in the middle of the data fails the read, to its very last cycle.
# variants: x8 x16-polled
# shellcheck shell=dash

load_chip
preload data $((2 * SECTOR))
width=1
! board_is x16 || width=2

# A page read, then sequential reads that end within a sector and with one.
for length in 512 3000 4096; do
	for level in 00 ff; do
		sim_set die_after "$((length / width - 1)) $level"
		assert_fails slice "$MTD" 0 "$length"
		sim_set dead_bus off
		assert_holds "$MTD" 0 data
	done
done
assert_log 'read at 0x000000 (failed|timed out)'
assert_eq "$(mtd_attr ecc_failures)" 0 'ECC failures'

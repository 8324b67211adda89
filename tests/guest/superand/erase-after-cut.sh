# SPDX-License-Identifier: GPL-2.0-only
# Once a spoiled sector shows that the power was cut, an erase comes before the next program.
# shellcheck shell=dash

load_chip nand_mode=1
random_file page 512

# assert_write OFFSET ERASES
assert_write() {
	sim_set stats 0
	put page "$MTD" "$1"
	assert_eq "$(chip_count erase)" "$2" "erases for the write at $1"
	assert_holds "$MTD" "$1" page
}

# A sound chip is spared.
assert_write 0 0
power_cycle
assert_write "$SECTOR" 0

sim_set cut_after 1
assert_fails put page "$MTD" $((2 * SECTOR))
power_cycle
sim_set ops 0
slice "$MTD" 0 "$ERASE_SIZE" >/dev/null
assert_eq "$(sim_get ops) $(mtd_attr ecc_failures)" '0 1' 'writes and ECC failures after a read'

# Only a sector that holds nothing is erased, and only one.
assert_write 512 0
assert_write $((3 * SECTOR)) 1
slice "$MTD" 0 "$ERASE_SIZE" >/dev/null
assert_write $((4 * SECTOR)) 0
assert_holds "$MTD" 0 page
assert_eq "$(sim_get spoiled)" 2 'the spoiled sector, which is left to its owner'

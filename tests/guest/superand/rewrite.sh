# SPDX-License-Identifier: GPL-2.0-only
# Rewrite mode replaces any bytes in place, and a cut costs one sector.
# variants: x8 x16-polled x16-nand
# shellcheck shell=dash

load_chip rewrite_mode=1
assert_log 'rewrite mode'
assert_eq "$(mtd_attr flags) $WRITE_SIZE $ERASE_SIZE" '0x1400 512 2048'
preload data $((4 * SECTOR))

# replace FILE OFFSET
replace() {
	put "$1" "$MTD" "$2"
	put "$1" data "$2"
}

random_file block 512
random_file span 3072
random_file short 100
random_file sector "$SECTOR"
blank_file blank 512
sim_set stats 0
replace block 512
replace span 1536
replace blank 2560
assert_eq "$(chip_count rewrite) $(chip_count program) $(chip_count erase)" '5 0 0'
random_file byte 1
replace byte 0
replace byte 4
replace byte 2047
replace short 461
replace span 4001
assert_holds "$MTD" 0 data

sim_set wp_jumper 1
assert_fails_with 'Read-only' put block "$MTD" 0
sim_set wp_jumper 0

cut_a_rewrite() {
	sim_set cut_mode torn
	sim_set cut_after 1
	assert_fails put block "$MTD" $((SECTOR + 512))
	power_cycle
	assert_eq "$(sim_get spoiled)" 1 'the spoiled sector'
	# The vendor's model would call these two a success, and the sector sound again.
	sim_set ops 0
	assert_fails_with 'Bad message' put byte "$MTD" "$SECTOR"
	assert_fails_with 'Bad message' put block "$MTD" $((SECTOR + 1536))
	assert_log 'rewrite at 0x000e00 failed: the sector is spoiled'
	assert_eq "$(sim_get ops)" 0 'rewrites of the spoiled sector'
}

cut_a_rewrite
replace sector "$SECTOR"
assert_holds "$MTD" 0 data

cut_a_rewrite
flash_erase -q "$MTD" "$SECTOR" 1
blank_file sector "$SECTOR"
put sector data "$SECTOR"
replace block "$SECTOR"
assert_holds "$MTD" 0 data
assert_eq "$(mtd_attr ecc_failures)" 0 'ECC failures'

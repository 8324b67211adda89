# SPDX-License-Identifier: GPL-2.0-only
# A program or erase that the chip fails is an error, and the next one works.
# variants: x8 x16-polled
# shellcheck shell=dash

load_chip erase_size=$((4 * SECTOR))
preload other "$ERASE_SIZE" "$ERASE_SIZE"
random_file data $((3 * SECTOR))
erase 0

sim_set fail_after 2
sim_set ops 0
assert_fails_with 'Remote I/O error' put data "$MTD" 0
assert_log 'program at 0x000800 failed'
assert_eq "$(sim_get ops)" 2 'programs begun'
assert_eq "$(sim_get wp)" 1 WP
assert_holds "$MTD" "$ERASE_SIZE" other
assert_eq "$(mtd_attr ecc_failures)" 0 'ECC failures'

sim_set fail_after 3
assert_fails_with 'Input/output error' erase 0
assert_log 'erase at 0x001000 failed'

erase 0
put data "$MTD" 0
assert_holds "$MTD" 0 data

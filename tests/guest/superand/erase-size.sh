# SPDX-License-Identifier: GPL-2.0-only
# The board sets the eraseblock size, and a senseless one is refused.
# shellcheck shell=dash

for size in 2048 16384; do
	load_chip "erase_size=$size" timing=none
	assert_eq "$ERASE_SIZE" "$size"
	preload data $((3 * size))
	erase "$size"
	blank_file blank "$size"
	put blank data "$size"
	assert_holds "$SIM/array" 0 data
	rmmod superandsim
done

for size in 1024 6144 33554432; do
	log_clear
	sim_insert superandsim "erase_size=$size"
	assert_log 'renesas,erase-size must be a power of two from 2048 to 16777216'
	assert_fails grep ^mtd /proc/mtd
	rmmod superandsim
done

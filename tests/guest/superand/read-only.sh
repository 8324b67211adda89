# SPDX-License-Identifier: GPL-2.0-only
# With the read-only property or parameter nothing is written, and WP stays low.
# variants: property parameter
# shellcheck shell=dash

if [ "$VARIANT" = property ]; then
	sim_load superandsim read_only=1 nand_mode=1
else
	DRIVER_ARGS='read_only=1 rewrite=1' sim_load superandsim
fi
assert_log 'read-only'
preload data $((2 * SECTOR))
sim_set trace 1

assert_fails put data "$MTD" "$ERASE_SIZE"
assert_fails erase 0
assert_eq $(($(mtd_attr flags) & 0x400)) 0 MTD_WRITEABLE
assert_holds "$MTD" 0 data
assert_eq "$(sim_get ops) $(chip_count data_input)" '0 0' 'writes done and begun'
assert_fails grep 'pin wp 1' "$SIM/trace"

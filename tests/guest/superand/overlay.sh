# SPDX-License-Identifier: GPL-2.0-only
# A Raspberry Pi overlay's own node binds, reads a chip that is wired as the manual says, and cannot write.
# guests: arm
# variants: hn29v128a0a hn29a128a1a
# long: hn29a128a1a
# overlays: tests/sim/superand/pi-header.dts overlays/$VARIANT.dts
# shellcheck shell=dash

sim_insert superandsim "part=$VARIANT" bus=gpio node=none
driver_load superandsim
sim_find
assert_eq "$(mtd_attr name) $(mtd_attr type) $(mtd_attr flags)" 'superand nand 0x0'
preload data 600 $((SECTOR - 300))
assert_holds "$MTD" $((SECTOR - 300)) data
assert_fails erase 0
assert_eq "$(sim_get ops) $(sim_get wp)" '0 1' 'writes, and WP'
driver_unload superandsim

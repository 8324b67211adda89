# SPDX-License-Identifier: GPL-2.0-only
# A Raspberry Pi overlay's own node binds, reads a chip that is wired as the manual says, and cannot write.
# guests: arm
# variants: hn29w12814a hn29v25611a hn29w6411a
# long: yes
# timeout: 900
# overlays: tests/sim/and/pi-header.dts overlays/$VARIANT.dts
# shellcheck shell=dash

sim_insert andsim "part=$VARIANT" bus=gpio node=none timing=none
random_file data 512
assert dd if=data of="$SIM/array" conv=notrunc status=none
driver_load andsim
sim_find
assert_eq "$(mtd_attr name) $(mtd_attr flags)" 'and-raw 0x0'
assert dd if="$MTD" of=seen bs=512 count=1 status=none
assert_same seen data
assert_eq "$(sim_get ops)" 0 'programs and erases'
driver_unload andsim

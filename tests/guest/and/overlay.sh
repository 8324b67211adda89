# SPDX-License-Identifier: GPL-2.0-only
# A Raspberry Pi overlay's own node reads both dies of a chip that is wired as the manual says.
# The chip is a small unknown one: a known part's first scan is too slow at pin level here.
# guests: arm
# long: yes
# overlays: tests/sim/and/pi-header.dts overlays/and-unknown-2die.dts tests/sim/and/32-sectors.dts
# shellcheck shell=dash

sim_insert andsim part=hn29v102414 sectors=32 factory_bad=0 bus=gpio node=none timing=none
for die in 0 1; do
	random_file "die$die" 2048
	assert dd "if=die$die" of="$SIM/array" bs=2112 seek=$((die * 32)) conv=notrunc status=none
done
driver_load andsim
sim_find
assert_eq "$(mtd_attr name) $(mtd_attr flags)" 'and-raw 0x0'
for die in 0 1; do
	assert dd if="$MTD" of=seen bs=2048 skip=$((die * 32)) count=1 status=none
	assert_same seen "die$die"
done
assert_eq "$(sim_get ops)" 0 'programs and erases'
driver_unload andsim

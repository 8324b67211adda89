# SPDX-License-Identifier: GPL-2.0-only
# reboot -f during an erase leaves the chip readable by a boot ROM, and its data whole.
# variants: and and-2die superand nor nor-2bank
# long: and nor-2bank
# boots: 2
# needs: and superand nor common
# shellcheck shell=dash

seq 2000 | head -c 4096 >sample
chip_load "keep_at=$KEEP_ADDR"
watch_restart

if [ "$BOOT" = 1 ]; then
	add_partition data 0 1
	write_sample
	add_partition erased 1 4
	sim_set timing typical
	keep_busy flash_erase -q "$MTD" 0 0
	reboot -f
	fail "the guest did not reboot"
fi

assert_eq "$(cat /sys/module/sim_restart/parameters/left_in)" idle "the chip's state at the reset"
add_partition data 0 1
assert_sample
assert_nothing_retired
add_partition erased 1 4
write_sample
assert_sample

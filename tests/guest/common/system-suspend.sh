# SPDX-License-Identifier: GPL-2.0-only
# System suspend under UBIFS load, with the chip losing power meanwhile: nobody sees an error.
# variants: and and-2die superand nor nor-2bank
# arm-variants: and-2die superand-x16 nor
# newest-variants: and-2die superand nor
# guests: stock arm newest
# long: arm and nor-2bank
# needs: and superand nor common
# shellcheck shell=dash

copy_until_told() {
	while [ ! -e stop ]; do
		cp source/* /mnt || fail "writing to UBIFS failed"
		sync /mnt/* || fail "syncing UBIFS failed"
		sleep 0.3
	done
}

nonstop() {
	cat "/sys/module/mtd_nonstop/parameters/$1"
}

# The kernel thread has been heard from since $passes was read.
nonstop_went_on() {
	[ "$(nonstop passes)" -gt $((passes + 1)) ]
}

chip_load
add_partition ubifs 1 "$UBIFS_BLOCKS"
ubifs_create -o compr=none
make_files source 3 6000
add_partition nonstop 0 1
sim_set timing typical
sim_set off_in_suspend 1
assert modprobe mtd_nonstop "dev=$MTD_NUM"
copy_until_told &
copier=$!

echo platform >/sys/power/pm_test
echo 0 >/sys/module/suspend/parameters/pm_test_delay
echo 0 >/sys/power/sync_on_suspend
for _ in 1 2 3; do
	passes=$(nonstop passes)
	wait_until 60 nonstop_went_on
	echo freeze >/sys/power/state || fail "the system did not suspend"
done
passes=$(nonstop passes)
wait_until 60 nonstop_went_on
touch stop
assert wait "$copier"

assert_eq "$(sim_get sleeps)" 3 "power losses"
assert_eq "$(nonstop waits)" 3 "suspends that held the kernel thread up"
assert_eq "$(nonstop errors)" 0 "the kernel thread's errors"
rmmod mtd_nonstop
assert_no_log 'ubi[0-9] (error|warning)|UBIFS (error|warning)'
sim_set timing none
power_cycle
add_partition ubifs 1 "$UBIFS_BLOCKS"
ubifs_mount
assert_same_tree source /mnt
assert_nothing_retired

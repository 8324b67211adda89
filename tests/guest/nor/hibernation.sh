# SPDX-License-Identifier: GPL-2.0-only
# After a restore the driver takes the chip's mode, locks and identity from the chip.
# The kernel stops short of the snapshot and restores the devices, because the simulator's
# state would be part of an image.
# variants: whole partitioned joined
# long: whole partitioned
# needs: nor board
# shellcheck shell=dash

hibernate() {
	echo platform >/sys/power/pm_test
	echo disk >/sys/power/state || fail "cannot hibernate"
}

case $VARIANT in
whole) nor_load hy29lv320b ;;
partitioned)
	nor_load hy29lv320b+map
	make_partition data 0 $((SIZE / 2))
	;;
joined)
	# shellcheck source=tests/guest/board/lib.sh
	VARIANT=nor . /src/tests/guest/board/lib.sh
	driver_load nor29sim
	nor_insert hy29lv320b chip_driver=none
	insert_copy nor29sim 2or29sim timing=none id=2 chip_driver=none
	assert modprobe mtd_joiner chip_driver=nor29 \
		"names=$(sim_get device),$(cat /sys/kernel/debug/2or29sim/device)"
	use_mtd joined
	;;
esac
echo 0 >/sys/module/suspend/parameters/pm_test_delay
AT=$((8 * SECTOR))
assert put 0 1234
assert put "$AT" 5678

# Each of these is what the boot loader or the restoring kernel has left.
for mode in "$ID" "$OTP" "$BYPASS"; do
	hibernate
	by_hand "$mode"
	assert_bytes 0 1234
	assert_idle
done

hibernate
quick_erases 20000
by_hand "$ERASE; $(cycle "$AT" 30); wait 60000; $(cycle "$AT" b0); wait 20000"
assert_erased "$AT" 64
assert_idle
sim_set timing none

hibernate
sim_set protected "$AT"
assert_fails_with 'Read-only' put "$AT" 00

# The top-boot part has other sectors, so an erase would take too much or too little.
hibernate
sim_set id 'ad 227e'
sim_set ops 0
assert_fails erase 0
assert_fails nor-io peek "$MTD" 0 2
assert_log 'not the part that was probed'
assert_eq "$(sim_get ops)" 0 "programs and erases of the other part"
sim_set id 'ad 227d'
assert_bytes 0 1234

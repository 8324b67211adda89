# SPDX-License-Identifier: GPL-2.0-only
# System suspend works on every wiring, whether or not the chip loses power.
# variants: x8 x16-noce-polled x8-nodse x16-1v8-cs-nodse-polled x8-noce-nowp-nodse
# shellcheck shell=dash

load_chip pre=1 "erase_size=$SECTOR"
echo devices >/sys/power/pm_test
echo 0 >/sys/module/suspend/parameters/pm_test_delay
random_file data "$SECTOR"

standby=deep_standby_dse
! board_is nodse || standby=deep_standby_command

for power_lost in 0 1; do
	sim_set off_in_suspend "$power_lost"
	for runtime_pm in on auto; do
		echo "$runtime_pm" >"$DEVICE/power/control"
		erase 0
		put data "$MTD" 0
		sleep 0.3
		sim_set stats 0

		echo freeze >/sys/power/state
		[ "$VARIANT" = x8-noce-nowp-nodse ] ||
			assert_ge "$(chip_count "$standby")" 1 'times in deep standby'
		assert_holds "$MTD" 0 data
	done
done

# Runtime PM still works.
wait_until 2 grep -q suspended "$DEVICE/power/runtime_status"
assert_no_log 'superand.*(stuck|failed|timed out)'

# SPDX-License-Identifier: GPL-2.0-only
# A parent bus under runtime PM is awake at every access, and sleeps again after the unbind.
# variants: and-2die superand superand-mapped nor nor-mapped
# long: superand-mapped nor-mapped
# shellcheck shell=dash

# Longer than any driver's autosuspend delay.
IDLE=5

chip_load bus_pm=1
sim_set timing typical
add_partition data 0 1
sleep $IDLE
write_sample
sleep $IDLE
assert_sample
if [ "$FAMILY" = nor ]; then
	sleep $IDLE
	assert nor-io locks "$MTD" >/dev/null
	assert flash_otp_dump -u "$MTD" >/dev/null
fi

sleep $IDLE
echo devices >/sys/power/pm_test
echo freeze >/sys/power/state
sleep $IDLE
assert_sample

sleep $IDLE
sim_set timing none
rebind
sleep $IDLE
unbind
sleep 1
assert_eq "$(sim_get rules)" '' "the rules breached"
assert_eq "$(sim_get dead_bus)" asleep "the bus with no driver"

expect_breach bus-asleep
if [ "$FAMILY" = nor ]; then sim_set bus 'r 0'; else sim_set bus 'r data'; fi

# SPDX-License-Identifier: GPL-2.0-only
# Every way to wire RDY/Busy and RES works, at typical and at maximum times.
# variants: hn29v25611a hn29v25611a,ready_pin=0,reset_pin=0 hn29w12814a
# variants: hn29w12814a,shared_ready=1,reset_pin=0 hn29w12814a,ready_pin=0 hn29w6411a
# variants: hn29w12814a,ready_irq=0
# shellcheck shell=dash

interrupts() {
	awk '/ andsim / { sum += $2 } END { print sum + 0 }' /proc/interrupts
}

and_load timing=typical
exercise
sim_set timing max
sim_set stats 0
sim_set ops 0
before=$(interrupts)
erase_blocks 0 1
head -c $((8 * PAGE)) first >data
put 0 data
assert_holds 0 data

case $VARIANT in
*ready_pin=0*)
	assert_eq "$(interrupts)" 0 interrupts
	assert_ge "$(counter busy_status_reads)" $((2 * $(sim_get ops))) polls
	;;
*ready_irq=0*)
	assert_eq "$(interrupts)" 0 interrupts
	assert_le "$(counter busy_status_reads)" "$(sim_get ops)" 'looks at a busy status'
	;;
*)
	assert_ge "$(interrupts)" $((before + 4)) interrupts
	assert_le "$(counter busy_status_reads)" "$(sim_get ops)" 'looks at a busy status'
	;;
esac

sim_set stats 0
echo 0 >/sys/module/suspend/parameters/pm_test_delay
echo devices >/sys/power/pm_test
echo freeze >/sys/power/state
assert_holds 0 data
case $VARIANT in
*reset_pin=0*) assert_eq "$(counter deep_standby)" 0 'deep standbys' ;;
*) assert_eq "$(counter deep_standby)" 1 'deep standbys' ;;
esac

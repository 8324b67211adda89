# SPDX-License-Identifier: GPL-2.0-only
# A chip that turns ready between 70h and RE hides its fail bit once; the driver still sees it.
# icount: 0
# shellcheck shell=dash

sim_load superandsim ready_pin=0
stay_awake
preload data $((3 * SECTOR))
sim_set spoil 1

# Slowing the simulator by every amount in turn moves the end of the fetch through a poll.
for delay in $(seq 20 4 120); do
	sim_set dawdle_us "$delay"
	before=$(mtd_attr ecc_failures)
	slice "$MTD" 0 $((3 * SECTOR)) >/dev/null
	assert_eq $(($(mtd_attr ecc_failures) - before)) 1 "ECC failures with $delay us an access"
done

# SPDX-License-Identifier: GPL-2.0-only
# The drivers' delays are 5 % longer than the datasheets ask, without the simulator's own time.
# variants: and and-2die superand superand-x16 nor nor-2bank
# icount: 0
# shellcheck shell=dash

work() {
	rebind
	add_partition data 0 1
	write_sample
	assert_sample
	# An idle superAND chip goes to sleep, and has to be woken.
	sleep 0.2
	assert_sample
}

# Without a ready pin, more of the waits are blind.
chip_load ready_pin=0
sim_set timing typical
sim_set margin 5
work

# A slow simulator does not make up for a delay that is too short.
[ "$VARIANT" = superand ] || exit 0
expect_breach tRHWS
allow_breach 'BREACH t'
sim_set margin 100
sim_set dawdle_us 20
assert_sample

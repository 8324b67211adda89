# SPDX-License-Identifier: GPL-2.0-only
# No false timeout from a chip at its maximum times or from a stalled thread; a real one
# from a chip that never finishes, after which the next operation works.
# variants: and and-2die superand nor nor-2bank
# arm-variants: and-2die superand-x16 nor
# guests: stock arm
# long: arm and nor-2bank
# shellcheck shell=dash

erase() {
	mtd_debug erase "$MTD" 0 "$BLOCK"
}

program() {
	dd if=sample of="$MTD" bs=4096 status=none
}

# stalled MICROSECONDS COMMAND: the waiting thread hears "busy", then loses the CPU
stalled() {
	sim_set stall_us "$1"
	assert "$2"
	assert_eq "$(sim_get stall_us)" 0 "the stall left over by $2"
}

never_finishes() {
	# Or it could be the way into deep standby that gets stuck, and the reset that cures it.
	echo on >"$DEVICE/power/control"
	sim_set stuck 1
	assert_fails_with 'timed out' "$1"
	sim_set stuck 0
	write_sample
	assert_sample
}

for ready_pin in 1 0; do
	chip_load "ready_pin=$ready_pin"
	add_partition slow 0 1
	log_clear

	sim_set timing max
	write_sample
	assert_sample

	# Past every program's deadline, and every erase's but NOR's, which is many seconds.
	stalled 400000 erase
	stalled 100000 program
	assert_sample
	# Just long enough for the chip to finish between two looks at its status.
	for stall in 100 200 500 20000 30000; do
		sim_set timing none
		assert erase
		sim_set timing max
		stalled "$stall" program
		assert_sample
	done
	assert_no_log 'timed out|timeout'

	sim_set timing typical
	never_finishes erase
	assert erase
	never_finishes program
	assert_nothing_retired
	rmmod "$SIM_NAME"
done

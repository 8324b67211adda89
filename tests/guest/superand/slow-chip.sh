# SPDX-License-Identifier: GPL-2.0-only
# The maximum times give no timeout, a stuck chip gives one, and the next request works.
# variants: x8 x16-polled x8-1v8-polled x16-1v8-nodse x8-nodse-polled x16-noirq
# shellcheck shell=dash

load_chip timing=max erase_size=$((2 * SECTOR))
stay_awake
random_file data "$ERASE_SIZE"

round_trip() {
	erase 0
	put data "$MTD" 0
	assert_holds "$MTD" 0 data
}

# times_out COMMAND...
times_out() {
	sim_set stuck 1
	assert_fails_with 'timed out' "$@"
	# Without DSE nothing can reset the chip, so it has to come round by itself.
	if board_is nodse; then
		assert_fails_with 'timed out' slice "$MTD" 0 16
		assert_log 'the chip is stuck or does not answer'
		sim_set stuck 0
	fi
	round_trip
	assert_eq "$(sim_get wp)" 1 WP
}

round_trip
assert_no_log 'timed out'

sim_set timing typical
times_out erase 0
erase 0
times_out put data "$MTD" 0
times_out slice "$MTD" 0 16
times_out slice "$MTD" 0 "$ERASE_SIZE"

# SPDX-License-Identifier: GPL-2.0-only
# Readers get in between the sectors of an erase, and see only their own data.
# variants: x8 x16-polled
# guests: stock smp
# long: x16-polled@smp
# shellcheck shell=dash

# Sets $erased to the sectors that were erased when the reads were done.
read_during_erase() {
	sim_set ops 0
	on_cpu 1 erase 0 8 &
	wait_until 1 grep -qvx 0 "$SIM/ops"
	for _ in 1 2 3; do
		assert_holds "$MTD" $((8 * ERASE_SIZE)) data
	done
	erased=$(sim_get ops)
	wait $! || fail 'the erase failed'
}

move_to_cpu 0
load_chip
preload data $((4 * SECTOR)) $((8 * ERASE_SIZE))
preload old "$SECTOR" $((8 * ERASE_SIZE - SECTOR))

# shellcheck disable=SC2016
repeat_until '[ "$erased" -le 511 ]' read_during_erase
assert_le "$erased" 511 'sectors erased when the reads were done'

blank_file blank "$SECTOR"
assert_holds "$MTD" $((8 * ERASE_SIZE - SECTOR)) blank

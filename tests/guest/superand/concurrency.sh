# SPDX-License-Identifier: GPL-2.0-only
# Readers get in between the sectors of an erase, and see only their own data.
# variants: x8 x16-polled
# shellcheck shell=dash

load_chip
preload data $((4 * SECTOR)) $((8 * ERASE_SIZE))
preload old "$SECTOR" $((8 * ERASE_SIZE - SECTOR))

erase 0 8 &
wait_until 1 grep -qvx 0 "$SIM/ops"
for _ in 1 2 3; do
	assert_holds "$MTD" $((8 * ERASE_SIZE)) data
done
assert_le "$(sim_get ops)" 511 'sectors erased when the reads were done'
wait $! || fail 'the erase failed'

blank_file blank "$SECTOR"
assert_holds "$MTD" $((8 * ERASE_SIZE - SECTOR)) blank

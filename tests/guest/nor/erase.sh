# SPDX-License-Identifier: GPL-2.0-only
# The whole device goes by sector too, and an erase that did not take is never called a success.
# variants: hy29lv320t upd29f032202alb+bare generic-x8+map
# shellcheck shell=dash

erasing() {
	[ "$(counted sector_erases)" -gt 0 ]
}

nor_load "$VARIANT"
preload
sim_set stats 0
assert erase "$SECTOR" $((3 * SECTOR))
assert_count sector_erases 3
assert_erased "$SECTOR" $((3 * SECTOR))

load_cells
sim_set stats 0
assert erase 0 "$SIZE"
assert_count chip_erases 0
assert_erased 0 "$SIZE"

# So a reader gets in long before the end.
quick_erases 50000
sim_set stats 0
erase 0 "$SIZE" &
wait_until 5 erasing
assert_bytes $((SIZE - 2)) ffff
assert_le "$(counted sector_erases)" 15 "sectors begun when the reader was done"
wait $! || fail "the erase failed"

quick_erases 5000
sim_set fail_erase 2
assert_fails_with 'Input/output error' erase "$SECTOR" $((3 * SECTOR))
assert_idle "after DQ5"
assert_usable $((2 * SECTOR))

# Only the last byte shows that the chip did nothing.
sim_set fail_silently 1
sim_set fail_again 1
for range in "$SECTOR $SECTOR" "0 $SIZE"; do
	sim_set timing none
	sim_set fail_erase 0
	assert put $((2 * SECTOR - 1)) 7f
	sim_set fail_erase 1
	# shellcheck disable=SC2086
	assert_fails erase $range
	assert_idle "after an ignored erase"
done

sim_set fail_erase 0
quick_erases 5000
for reads in 1 2 3; do
	sim_set finish_at_read "$reads"
	assert_usable "$SECTOR"
done

# SPDX-License-Identifier: GPL-2.0-only
# The whole device goes by chip erase, and an erase that did not take is never called a success.
# variants: hy29lv320t upd29f032202alb+bare generic-x8+map
# shellcheck shell=dash

nor_load "$VARIANT"
preload
sim_set stats 0
assert erase "$SECTOR" $((3 * SECTOR))
assert_count sector_erases 3
assert_erased "$SECTOR" $((3 * SECTOR))

# All but one sector is not the whole device.
assert erase 0 $((SIZE - SECTOR))
assert_count chip_erases 0

load_cells
sim_set stats 0
assert erase 0 "$SIZE"
assert_count chip_erases 1
assert_count sector_erases 0
assert_erased 0 "$SIZE"

quick_erases 5000
sim_set fail_erase 2
assert_fails_with 'Input/output error' erase "$SECTOR" $((3 * SECTOR))
assert_idle "after DQ5"
assert_usable $((2 * SECTOR))

# Only the last byte shows that the chip did nothing.
sim_set fail_silently 1
for range in "$SECTOR $SECTOR" "0 $SIZE"; do
	sim_set timing none
	assert put $((2 * SECTOR - 1)) 7f
	sim_set fail_erase 1
	# shellcheck disable=SC2086
	assert_fails erase $range
	assert_idle "after an ignored erase"
done

quick_erases 5000
for reads in 1 2 3; do
	sim_set finish_at_read "$reads"
	assert_usable "$SECTOR"
done

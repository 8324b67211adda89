# SPDX-License-Identifier: GPL-2.0-only
# An erase first zeroes the magic of a JFFS2 summary, and nothing else. A refused erase changes nothing.
# variants: hy29lv320b+bare upd29f032203alt+x8 upd29f032204alb+pair+big generic+map
# shellcheck shell=dash

# fill START SIZE FIRST LAST: an eraseblock with these four bytes at each end
fill() {
	assert erase "$1" "$2"
	assert put "$1" "$3"
	assert put $(($1 + $2 - 8)) "a5a5a5a5$4"
}

# assert_ends_before_erase START SIZE FIRST LAST: what the block holds when its erase begins
assert_ends_before_erase() {
	sim_set cut_after 1
	assert_fails erase "$1" "$2"
	power_cycle
	assert_bytes "$1" "$3"
	assert_bytes $(($1 + $2 - 8)) "a5a5a5a5$4"
}

assert_erase_refused() {
	remember_cells
	assert_fails_with 'Read-only' erase "$BOOT_BLOCK"
	assert_cells_unchanged "$1"
}

JFFS2=85190320 UBI=55424923 LITTLE=85188502 BIG=02851885
nor_load "$VARIANT"
sim_set cut_on erase
sim_set cut_mode clean

for block in "$BOOT_BLOCK" $((2 * SECTOR)); do
	for ends in "$JFFS2 $LITTLE 00000000" "$JFFS2 $BIG 00000000" "$UBI $LITTLE $LITTLE" \
		"$JFFS2 85188503 85188503"; do
		# shellcheck disable=SC2086
		set -- $ends
		fill "$block" "$SECTOR" "$1" "$2"
		assert_ends_before_erase "$block" "$SECTOR" "$1" "$3"
	done
done

# A partition within the boot sectors has smaller eraseblocks.
small=$((0x2000 * CHIPS)) start=$((0x4000 * CHIPS))
[ "$BOOT_BLOCK" = 0 ] || start=$((SIZE - 0x6000 * CHIPS))
[ "$VENDOR" != other ] || small=$((0x4000)) start=$((SIZE - 0x8000))
fill "$start" "$small" "$JFFS2" "$LITTLE"
assert_ends_before_erase "$start" "$small" "$JFFS2" 00000000

# In a longer request, each eraseblock has its turn.
fill $((2 * SECTOR)) "$SECTOR" "$JFFS2" "$LITTLE"
fill $((3 * SECTOR)) "$SECTOR" "$JFFS2" "$LITTLE"
sim_set cut_after 2
assert_fails erase $((2 * SECTOR)) $((2 * SECTOR))
power_cycle
assert_bytes $((4 * SECTOR - 4)) 00000000

# If the magic cannot be programmed, the erase does not begin.
fill $((2 * SECTOR)) "$SECTOR" "$JFFS2" "$LITTLE"
sim_set fail_program 1
assert_fails erase $((2 * SECTOR))
assert_bytes $((2 * SECTOR)) "$JFFS2"
assert_usable $((2 * SECTOR))

fill "$BOOT_BLOCK" "$SECTOR" "$JFFS2" "$LITTLE"
for locked in "$BOOT_BLOCK" "$start" $((BOOT_BLOCK + SECTOR - small)); do
	sim_set protected "$locked"
	assert_erase_refused "with a lock at $locked"
	sim_set protected none
done
if [ "$VENDOR" != other ]; then
	by_hand "pin wp 0"
	assert_erase_refused "with WP# low"
fi

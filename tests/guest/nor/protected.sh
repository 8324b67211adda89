# SPDX-License-Identifier: GPL-2.0-only
# A write or erase of a protected sector is an error, also where its first word is FFh.
# variants: hy29lv320b upd29f032203alt+x8+bare upd29f032204alb+pins generic+map
# shellcheck shell=dash

# untouchable OFFSET SIZE: a sector with data only in its last byte
untouchable() {
	assert_fails put "$1" 00000000
	assert_idle "after a refused write"
	assert_fails put $(($1 + 2)) fefe
	assert_fails erase "$1" "$2"
	assert_idle "after a refused erase"
	assert_cells_unchanged
}

nor_load "$VARIANT"
quick_erases 1000
GROUP=$((0x80000))
assert put $((GROUP + SECTOR - 1)) 7f
remember_cells
sim_set protected "$GROUP"
rebind
untouchable "$GROUP" "$SECTOR"
assert_fails erase 0 "$SIZE"
assert_bytes $((GROUP + SECTOR - 1)) 7f

# A write that runs into the group stops there.
assert_fails put $((GROUP - 4)) 0000000000000000
assert_bytes "$GROUP" ffffffff
assert_usable $((GROUP - SECTOR))

[ "$VENDOR" != other ] || exit 0

# Even a blank sector is not reported as erased.
assert_fails erase $((GROUP + SECTOR))
assert_eq "$(nor-io locks "$MTD")" 80000-c0000 "the locked range"
assert_match "$(flash_lock -i "$MTD" "$GROUP" 4)" 'Lock status: locked'
assert_match "$(flash_lock -i "$MTD" $((GROUP - SECTOR)) 1)" 'Lock status: unlocked'

if board_has pins; then
	exit 0
fi
assert_fails_with 'not supported' flash_lock "$MTD" "$SECTOR" 1
assert_fails_with 'not supported' flash_unlock "$MTD" "$GROUP" 4
assert_eq "$(sim_get protected)" 80000-c0000 "the protected range"

# WP# strapped low shows in no register.
case $PART in
hy29lv320b) boot=0 length=$((0x4000)) ;;
*) boot=$((SIZE - 0x2000)) length=$((0x2000)) ;;
esac
assert put $((boot + length - 1)) 7f
remember_cells
by_hand "pin wp 0"
untouchable "$boot" "$length"
by_hand "pin wp 1"
assert erase "$boot" "$length"
assert_erased "$boot" "$length"

# SPDX-License-Identifier: GPL-2.0-only
# Readers and a writer get in during an erase, never see status, and cannot starve it.
# variants: hy29lv320b upd29f032202alt+bare upd29f032204alb+pins hy29lv320t+pair+bare
# variants: generic+map generic-x8+map
# guests: stock arm smp
# arm-variants: upd29f032204alb
# smp-variants: hy29lv320b upd29f032204alb+pins hy29lv320t+pair+bare
# long: smp
# shellcheck shell=dash

# flood USER...: during an erase of the sector at $AT
flood() {
	assert put "$AT" 00000000
	sim_set stats 0
	race erase "$AT" "$SECTOR" "$@"
	assert_count resumes "$(counted suspends)"
	assert_erased "$AT" 4096
	assert_idle "after $*"
}

# suspending_flood USER...
suspending_flood() {
	# shellcheck disable=SC2016
	repeat_until '[ "$(counted suspends)" -ge 2 ]' flood "$@"
	if [ "$PART" = generic-x8 ]; then
		assert_count suspends 0
	elif [ "$VENDOR" != other ]; then
		assert_ge "$(counted suspends)" 2 "suspends"
	fi
}

move_to_cpu 0
nor_load "$VARIANT"
AT=$((2 * SECTOR)) NEAR=$((3 * SECTOR)) FAR=$((BANK_EDGE + SECTOR))
nor-io pattern 1 64 >data.bin
for at in "$NEAR" "$FAR"; do
	assert nor-io write "$MTD" "$at" <data.bin
done
# The ARM guest is slow: give its users time to get in.
if [ "$GUEST" = arm ]; then
	quick_erases 400000
else
	quick_erases 50000
fi

flood read="$AT"
suspending_flood read="$NEAR" read=$((NEAR + 32))
suspending_flood write=$((NEAR + 0x2000))
# The first of these reads straddles the end of the erasing sector.
flood read=$((AT - 16 + SECTOR)) read="$AT" read="$NEAR" read="$FAR" write=$((FAR + 0x2000))
assert_holds "$NEAR" data.bin
assert_holds "$FAR" data.bin

# An erase that fails between two suspends is still reported.
sim_set erase_us 5000
sim_set fail_erase 1
assert_fails_with 'erase: Input/output error' nor-race "$MTD" erase "$AT" "$SECTOR" read="$NEAR"
assert_usable "$AT"

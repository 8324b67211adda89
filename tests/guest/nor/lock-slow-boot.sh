# SPDX-License-Identifier: GPL-2.0-only
# Boot sectors that are slow to unprotect are not taken for ones that WP# guards.
# variants: upd29f032204alb upd29f032202alt+pair+quirks hy29lv320t
# shellcheck shell=dash

locks_are() {
	assert_eq "$(sim_get protected)" "$1" "the protected ranges"
	assert_no_log 'WP# is low'
}

# WP# is tied high, which the driver cannot see.
nor_load "$VARIANT" vid_pin=1
GROUP=$((8 * SECTOR))

# They read as unlocked before, so WP# hides nothing, however long they take.
sim_set boot_lag 40
assert flash_lock "$MTD" "$GROUP" 4
assert flash_unlock "$MTD" "$GROUP" 4
locks_are none

sim_set boot_lag 3
assert flash_lock "$MTD" "$BOOT_BLOCK" 1
assert flash_lock "$MTD" "$GROUP" 4
assert flash_unlock "$MTD" "$GROUP" 4
locks_are "$(printf %x-%x "$BOOT_BLOCK" $((BOOT_BLOCK + SECTOR)))"
assert flash_unlock "$MTD" "$BOOT_BLOCK" 1
locks_are none
assert_usable "$BOOT_BLOCK"

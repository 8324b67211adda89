# SPDX-License-Identifier: GPL-2.0-only
# With WP# tied low, no lock is made up from what the pin shows, and none is only pretended.
# variants: upd29f032204alb upd29f032202alt+pair upd29f032203alt+quirks hy29lv320b
# shellcheck shell=dash

locks_are() {
	assert_eq "$(sim_get protected)" "$1" "the protected ranges"
	assert_idle
}

nor_load "$VARIANT" vid_pin=1 timing=typical
GROUP=$((8 * SECTOR)) SMALL=$((0x2000 * CHIPS))
GROUP_RANGE=$(printf %x-%x "$GROUP" $((GROUP + 4 * SECTOR)))
GUARDED=$((BOOT_BLOCK ? SIZE - SMALL : 0))
GUARDED_RANGE=$(printf %x-%x "$GUARDED" $((GUARDED + SMALL)))
assert flash_lock "$MTD" "$GROUP" 4
by_hand "pin wp 0"

if [ "$VENDOR" = hynix ]; then
	# The driver cannot see the pin. The chip then does nothing, and the driver says why.
	expect_breach protect-with-wp
	assert_fails flash_lock "$MTD" $((2 * GROUP)) 4
	assert_fails flash_unlock "$MTD" "$GROUP" 4
	assert_log 'cannot lock .* WP# is high'
	locks_are "$GROUP_RANGE"
	exit 0
fi

assert_eq "$(nor-io locks "$MTD" | wc -w)" 2 "ranges that read as locked"
assert flash_lock "$MTD" $((2 * GROUP)) 4
assert flash_unlock "$MTD" $((2 * GROUP)) 4
locks_are "$GROUP_RANGE"
assert flash_unlock "$MTD"
locks_are none

assert nor-io lock "$MTD" "$GUARDED" "$SMALL"
locks_are "$GUARDED_RANGE"

# A real lock outlasts an unlock elsewhere, unless nothing can show it.
log_clear
assert flash_lock "$MTD" "$GROUP" 4
assert flash_unlock "$MTD" "$GROUP" 4
if board_has quirks; then
	assert_log 'now only WP# guards those sectors'
else
	locks_are "$GUARDED_RANGE"
fi

by_hand "pin wp 1"
assert nor-io lock "$MTD" "$GUARDED" "$SMALL"
assert flash_lock "$MTD" "$GROUP" 4
assert flash_unlock "$MTD" "$GROUP" 4
locks_are "$GUARDED_RANGE"

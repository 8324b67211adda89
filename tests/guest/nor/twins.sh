# SPDX-License-Identifier: GPL-2.0-only
# The driver works on a chip that does whatever any model of its twins does.
# variants: upd29f032204alb+quirks upd29f032202alt+x8+bare+quirks hy29lv320t+quirks
# shellcheck shell=dash

nor_load "$VARIANT"
quick_erases 20000
LOW=$((BANK_EDGE - SECTOR)) FAR=$((BOOT_BLOCK ? 0 : SIZE - SECTOR))
for at in "$LOW" "$BANK_EDGE" "$BOOT_BLOCK" "$FAR"; do
	assert_usable "$at"
done
race_until suspends 1 erase "$LOW" "$SECTOR" write=$((BANK_EDGE + 0x2000))

# suspend_by_hand OFFSET [STEPS BEFORE]
suspend_by_hand() {
	by_hand "${2-}; $ERASE; $(cycle "$1" 30); wait 60000; $(cycle "$1" b0); wait 20000"
}

# Other software's suspend at the far end is resumed if the chip shows which end that is.
sim_set quirks none
assert put "$FAR + 32" 00
unbind
suspend_by_hand "$FAR"
bind
assert_erased "$FAR" 64
[ "$VENDOR" = nec ] || exit 0

# Where an OTP erase cannot be told from one of the boot sectors, neither is resumed.
sim_set quirks deaf-suspend
remember_cells
unbind
suspend_by_hand "$OVERLAY" "$OTP"
sim_set stats 0
if board_has bare; then
	assert_fails try_bind
	assert_log 'cannot tell if the suspended erase'
else
	bind
	assert_log 'stopped an unfinished'
fi
assert_count resumes 0
assert_cells_unchanged

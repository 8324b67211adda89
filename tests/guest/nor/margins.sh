# SPDX-License-Identifier: GPL-2.0-only
# Every minimum time is kept with 5 % to spare, with no help from the simulator's own slowness.
# variants: hy29lv320b+pins upd29f032204alt+pins
# icount: 0
# shellcheck shell=dash

nor_load "$VARIANT"
quick_erases 3000
sim_set margin 5
AT=$((8 * SECTOR))

nor-io pattern 1 32 | assert nor-io write "$MTD" "$AT"
assert flash_lock "$MTD" "$AT" 4
assert flash_unlock "$MTD" "$AT" 4
echo y | assert flash_otp_lock -u "$MTD" 0 "$OTP_SIZE"

sim_set stats 0
assert nor-race "$MTD" erase "$AT" "$SECTOR" read=$((AT + SECTOR))
assert_ge "$(counted suspends)" 2 "suspends"

sim_set stuck 1
assert_fails put "$AT" 00
assert_count hardware_resets 1
assert_usable "$AT"

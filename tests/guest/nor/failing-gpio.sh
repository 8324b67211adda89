# SPDX-License-Identifier: GPL-2.0-only
# If its controller fails to move ACC, VID or RESET#, the request fails and the next one
# puts the pin right. A WP# that will not move keeps nobody from reading.
# variants: hy29lv320b+pins upd29f032204alb+pins
# guests: newest
# shellcheck shell=dash source=tests/guest/common/failing-gpio.inc
. /src/tests/guest/common/failing-gpio.inc

nor_load "$VARIANT"
assert put "$SECTOR" c0de
nor-io pattern 1 256 >new
next=$((2 * SECTOR))
GROUP=$((8 * SECTOR))

is_at_rest() {
	assert_bytes "$SECTOR" c0de
	assert_idle
}
next_piece() { next=$((next + 256)); }
write_new() { nor-io write "$MTD" "$next" <new; }
write_took() { nor-io holds "$MTD" "$next" new; }
unlock_group() { flash_unlock "$MTD" "$GROUP" 4; }
lock_group() { flash_lock "$MTD" "$GROUP" 4; }
lock_took() { ! put "$GROUP" 00 2>/dev/null; }

STRIDE=1
sweep_gpio_faults next_piece write_new write_took is_at_rest
assert_log 'a GPIO failed'
log_clear
sweep_gpio_faults unlock_group lock_group lock_took is_at_rest

# With WP# stuck low, what reads as locked or blank need not be.
assert lock_group
assert_fails with_gpio_fault 1 "$FAILURES" lock_group
assert_match "$(cat error)" 'Communication error'
with_gpio_fault 1 "$FAILURES" flash_erase -q "$MTD" "$BOOT_BLOCK" 1 || :
assert_match "$(cat error)" 'Communication error'
echo y | assert_fails with_gpio_fault 1 "$FAILURES" flash_otp_lock -u "$MTD" 0 "$OTP_SIZE"
assert_match "$(cat error)" 'Communication error'
case $VARIANT in
upd*)
	assert_fails with_gpio_fault 1 "$FAILURES" nor-io locks "$MTD"
	assert_match "$(cat error)" 'Communication error'
	;;
esac

# WP# rises, RESET# falls to stop the stuck program, and then it will not rise.
sim_set stuck 1
assert_fails with_gpio_fault 3 "$FAILURES" put $((3 * SECTOR)) 00
assert_count hardware_resets 1
is_at_rest

# RESET# will not fall, so recovery has to stop the program, and then it will not rise.
sim_set stuck 1
assert_fails with_gpio_fault 2 "$FAILURES" put $((4 * SECTOR)) 00
assert_fails with_gpio_fault 8 "$FAILURES" nor-io peek "$MTD" 0 2
assert_eq "$(sim_get state)" reset "the chip's state"
is_at_rest

sim_set gpio_fault '1 1000000'
assert_fails put "$BOOT_BLOCK" 00
assert_bytes "$SECTOR" c0de
sim_set gpio_fault '0 0'
assert_usable "$BOOT_BLOCK"

# Without wp-gpios, a lock first uses VID to look at NEC's locked boot sectors.
nor_unload
log_clear
nor_load "$PART" vid_pin=1
assert put "$SECTOR" c0de
assert flash_lock "$MTD" "$BOOT_BLOCK" 1
sweep_gpio_faults unlock_group lock_group lock_took is_at_rest

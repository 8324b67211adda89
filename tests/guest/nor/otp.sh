# SPDX-License-Identifier: GPL-2.0-only
# The OTP tools read, write, erase and lock the user area, and leave the main array alone.
# variants: hy29lv320t hy29lv320b+pins upd29f032202alt+pins upd29f032204alb+x8+bare
# variants: hy29lv320b+pair+big+map
# shellcheck shell=dash

otp_bytes() {
	flash_otp_dump -u "$MTD" | sed -n 's/^0x[0-9a-f]*://p' | tr -d ' \n'
}

otp_starts() {
	assert_eq "$(flash_otp_dump -u "$MTD" | sed -n 's/^0x0000://p' | tr -d ' ' | cut -c1-${#1})" \
		"$1" "the start of the OTP area"
}

otp_is() {
	assert_match "$(flash_otp_info -u "$MTD")" "offset = 0x0000 +size = $OTP_SIZE bytes +\[$1\]"
}

otp_write() {
	printf %s "$2" | flash_otp_write -u "$MTD" $(($1))
}

otp_erase() {
	echo y | flash_otp_erase -u "$MTD" 0 "$OTP_SIZE"
}

nor_load "$VARIANT"
preload
quick_erases 1000
otp_is unlocked
assert_match "$(flash_otp_info -f "$MTD")" 'blocks on .*: 0'

assert otp_write 1 ABC
assert otp_write "OTP_SIZE - 1" Z
assert_fails otp_write "$OTP_SIZE" Z
rebind
assert_match "$(otp_bytes)" '^ff414243(ff)+5a$'
assert otp_erase
assert otp_write 0 ID
otp_starts 4944ffff

echo y | assert flash_otp_lock -u "$MTD" 0 "$OTP_SIZE"
power_cycle
otp_is locked
assert_fails otp_write 2 X
assert_fails otp_erase
assert_idle
if board_has pins; then
	assert flash_lock "$MTD"
	assert flash_unlock "$MTD"
	otp_is locked
fi
otp_starts 4944ffff
assert_eq "$(sim_get protected)" none "the protection of the main array"
assert_cells_unchanged
assert_usable "$BOOT_BLOCK"

# SPDX-License-Identifier: GPL-2.0-only
# A factory-locked Hynix part shows its serial number, and has no user area.
# variants: hy29lv320t hy29lv320b
# shellcheck shell=dash

nor_insert "$VARIANT" factory_otp=1 chip_driver=none
by_hand "$OTP; $(for word in 0 2 4 6 8 10 12 14; do printf 'r %x;' $((OVERLAY + word)); done)"
serial=$(sim_get bus | sed -E 's/([0-9a-f]{2})([0-9a-f]{2})/\2 \1/g')
nor_unload

nor_load "$VARIANT" factory_otp=1
assert_match "$(flash_otp_info -f "$MTD")" 'size = 256 bytes +\[locked\]'
assert_match "$(flash_otp_dump -f "$MTD")" "^0x0000: $serial\$"
assert_match "$(flash_otp_info -u "$MTD")" 'blocks on .*: 0'
echo X | assert_fails flash_otp_write -u "$MTD" 32
assert_eq "$(sim_get ops)" 0 "programs begun"
assert_idle

# SPDX-License-Identifier: GPL-2.0-only
# A map driver that gives its MTD no parent device can register it, OTP area and all.
# variants: hy29lv320b+map upd29f032204alt+map
# guests: stock arm
# arm-variants: hy29lv320b+map
# shellcheck shell=dash

driver_load nor29sim
nor_insert "$VARIANT" map_parent=0 label=orphan
use_mtd orphan
assert_usable "$SECTOR"
printf key | assert flash_otp_write -u "$MTD" 0
assert_match "$(flash_otp_dump -u "$MTD" | head -n 2)" '6b 65 79 ff'
nor_unload
assert rmmod nor29
assert test ! -e /sys/devices/nor29-maps

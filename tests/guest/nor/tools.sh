# SPDX-License-Identifier: GPL-2.0-only
# flashcp and flash_erase work, across the boot sectors too.
# variants: hy29lv320t hy29lv320b upd29f032202alt upd29f032202alb upd29f032203alt upd29f032203alb
# variants: upd29f032204alt upd29f032204alb
# newest-variants: hy29lv320t
# guests: stock newest
# shellcheck shell=dash

nor_load "$VARIANT"
preload
assert_match "$(mtdinfo -M "$MTD")" 'Type: +nor'

nor-io pattern 2 $((SECTOR + 1001)) >image.bin
assert flashcp image.bin "$MTD"
assert_holds 0 image.bin
assert_erased $((SECTOR + 1001)) $((SECTOR - 1001))
nor-io read cells.bin $((2 * SECTOR)) "$SECTOR" >next.bin
assert_holds $((2 * SECTOR)) next.bin

assert flash_erase -q "$MTD" $((SIZE - SECTOR)) 1
assert_erased $((SIZE - SECTOR)) "$SECTOR"
assert flash_erase -q "$MTD" 0 0
assert_erased 0 "$SIZE"

assert_match "$(flash_lock -i "$MTD")" 'Lock status: unlocked'
assert_match "$(flash_otp_info -u "$MTD")" "size = $OTP_SIZE bytes"
assert_idle

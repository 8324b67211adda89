# SPDX-License-Identifier: GPL-2.0-only
# Readers of the OTP area and users of the sectors under it never see each other's data.
# variants: hy29lv320t hy29lv320b+bare upd29f032202alb upd29f032204alt+bare
# guests: stock arm smp
# arm-variants: upd29f032202alb+pins
# smp-variants: hy29lv320t upd29f032202alb+pins
# long: smp
# shellcheck shell=dash

move_to_cpu 0
nor_load "$VARIANT"
nor-io pattern 1 32 | assert flash_otp_write -u "$MTD" 0
nor-io pattern 2 32 >under.bin
# The ARM guest is slow: give its users time to get in.
if [ "$GUEST" = arm ]; then
	quick_erases 200000
else
	quick_erases 20000
fi
UNDER=$((0x2000))
[ "$VENDOR" = nec ] || UNDER=$((0x4000))
# In the boot sectors' bank, but not under the OTP area
NEAR=$((BOOT_BLOCK ? BOOT_BLOCK - SECTOR : SECTOR))

assert nor-io write "$MTD" "$OVERLAY" <under.bin
race_until suspends 1 erase "$NEAR" "$SECTOR" otp=0 read="$OVERLAY"
race erase $((SIZE - SECTOR - NEAR)) "$SECTOR" otp=0 read="$OVERLAY"
race write $((OVERLAY + 32)) 2048 otp=0 read="$OVERLAY"
assert_holds "$OVERLAY" under.bin
race erase "$OVERLAY" "$UNDER" otp=0 read="$OVERLAY" read="$NEAR"
assert_erased "$OVERLAY" "$UNDER"

assert nor-io write "$MTD" "$OVERLAY" <under.bin
race otp-erase 0 "$OTP_SIZE" otp=0 read="$OVERLAY" write="$NEAR"
assert_holds "$OVERLAY" under.bin
assert_idle

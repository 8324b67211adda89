# SPDX-License-Identifier: GPL-2.0-only
# Behind a bridge whose regmaps sleep, or with such GPIOs, a panic is not written, and does
# not hang either.
# variants: and-2die superand-nand
# long: yes
# guests: arm
# boots: 3
# needs: and superand nor common
# shellcheck shell=dash

SLEEPS=bridge_sleeps
[ "$BOOT" = 1 ] || SLEEPS=gpio_sleeps
chip_load "keep_at=$KEEP_ADDR" "$SLEEPS=1"
add_partition oops 1 2
[ "$BOOT" = 1 ] || assert_eq "$(tr -d '\377' <"$MTD" | wc -c)" 0 "bytes in the log"
[ "$BOOT" != 3 ] || exit 0

assert flash_erase -q "$MTD" 0 0
assert modprobe mtdoops mtddev=oops
panic_now

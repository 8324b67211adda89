# SPDX-License-Identifier: GPL-2.0-only
# AND on GPIOs offers a panic write, unless turning the data pins may take pinctrl's mutex.
# variants: and-gpio
# guests: stock arm newest
# long: arm
# needs: and panic-drill
# shellcheck shell=dash

DRILL=/sys/kernel/debug/panic_drill
random_file page 512

scan_through_windows
scanned_chip_load
assert modprobe panic_drill "dev=$MTD_NUM"
assert dd if=page of=$DRILL status=none
head -c 512 "$MTD" | assert_same page -
rmmod "$SIM_NAME"

scanned_chip_load gpio_requests=1
assert_fails_with 'not supported' dd if=page of=$DRILL

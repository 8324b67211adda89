# SPDX-License-Identifier: GPL-2.0-only
# A panic cannot release ACC, VID or RESET# through a GPIO that sleeps, so it leaves the chip
# alone while one is asserted. Otherwise it is recorded.
# guests: arm
# long: yes
# boots: 5
# shellcheck shell=dash source=tests/guest/nor/panic.inc
. /src/tests/guest/nor/panic.inc

load_with_log hy29lv320b+pins gpio_sleeps=1
if [ "$BOOT" = 5 ]; then
	assert_panic_recorded
	exit 0
fi
assert_erased 0 $((2 * SECTOR))

start_logging
case $BOOT in
1) hold_under_acc ;;
2) hold_under_vid 1 ;;
3) hold_in_reset ;;
4)
	assert write_accelerated
	assert_count accelerated_programs 256
	;;
esac
panic_now

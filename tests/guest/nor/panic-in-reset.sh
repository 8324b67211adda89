# SPDX-License-Identifier: GPL-2.0-only
# A panic that strikes in the middle of a RESET# pulse ends the pulse, and is recorded.
# guests: arm
# long: yes
# boots: 2
# shellcheck shell=dash source=tests/guest/nor/panic.inc
. /src/tests/guest/nor/panic.inc

load_with_log hy29lv320b+pins
if [ "$BOOT" = 2 ]; then
	assert_panic_recorded
	exit 0
fi

start_logging
hold_in_reset
panic_now

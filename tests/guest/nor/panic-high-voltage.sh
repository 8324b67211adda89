# SPDX-License-Identifier: GPL-2.0-only
# A panic that strikes while ACC or VID is on turns it off in good time, and is recorded.
# NEC's chip may not be read in its idle bank until then.
# guests: arm
# long: yes
# boots: 3
# shellcheck shell=dash source=tests/guest/nor/panic.inc
. /src/tests/guest/nor/panic.inc

load_with_log upd29f032204alb+pins+linear
[ "$BOOT" = 1 ] || assert_panic_recorded
[ "$BOOT" != 3 ] || exit 0
assert flash_erase -q "$MTD" 0 0

start_logging
case $BOOT in
1) hold_under_acc ;;
2) hold_under_vid 6 ;;
esac
panic_now

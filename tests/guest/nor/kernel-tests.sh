# SPDX-License-Identifier: GPL-2.0-only
# The kernel's MTD tests pass in a partition that spans the boot sectors.
# variants: hy29lv320t upd29f032202alb
# variants: hy29lv320b+pins upd29f032204alt+x8 upd29f032203alt+pair+big
# newest-variants: upd29f032202alb
# guests: stock newest
# long: hy29lv320b+pins upd29f032204alt+x8 upd29f032203alt+pair+big
# shellcheck shell=dash

nor_load "$VARIANT"
make_partition test $((BOOT_BLOCK ? SIZE - 4 * SECTOR : 0)) $((4 * SECTOR))

mtd_test stresstest count=100
mtd_test readtest
mtd_test torturetest eb=$((BOOT_BLOCK ? 2 : 0)) ebcnt=2 cycles_count=2
assert_idle

# SPDX-License-Identifier: GPL-2.0-only
# The kernel's own CFI driver finds and drives the NOR simulator: a check from outside.
# needs: nor
# variants: hy29lv320t upd29f032202alb+x8 upd29f032204alt+pair+big generic-x8
# variants: hy29lv320b+big upd29f032202alt upd29f032203alt upd29f032203alb upd29f032204alb generic
# guests: stock s390x
# s390x-variants: hy29lv320t upd29f032204alt+pair+big
# long: hy29lv320b+big upd29f032202alt upd29f032203alt upd29f032203alb upd29f032204alb generic
# shellcheck shell=dash source=tests/guest/nor/lib.sh disable=SC2086

. /src/tests/guest/nor/lib.sh

modprobe -a cfi_probe cfi_cmdset_0002
nor_insert "$VARIANT" chip_driver=cfi_probe
nor_find
assert_eq "$(mtd_attr size)" "$SIZE" "the size"

assert nor-sweep sectors "$MTD" "$SIM/array" $LANES
quick_erases 2000
assert nor-sweep bytes "$MTD" "$SIM/array" $LANES "$BANK_EDGE"
assert_usable "$SECTOR"

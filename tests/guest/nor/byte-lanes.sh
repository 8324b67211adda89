# SPDX-License-Identifier: GPL-2.0-only
# On every bus, writes of any offset and length put the right bytes in the right cells.
# variants: hy29lv320b hy29lv320t+big upd29f032202alb+x8 upd29f032204alt+x8+bare
# variants: upd29f032203alt+pair hy29lv320b+pair+big+pins
# variants: upd29f032203alb+big+map generic+big+map generic-x8+map generic-x8+pair+map
# guests: stock arm s390x
# arm-variants: upd29f032203alt+pair+big
# s390x-variants: hy29lv320b hy29lv320t+big upd29f032202alb+x8 upd29f032203alt+pair
# s390x-variants: hy29lv320b+pair+big+pins upd29f032203alb+big+map generic-x8+pair+map
# shellcheck shell=dash disable=SC2086

nor_load "$VARIANT"

assert put 0x100 0011223344556677
case $LANES in
"1 2 1") first=11003322 ;;
"2 2 0") first=00114455 ;;
"2 2 1") first=11005544 ;;
"2 1 0") first=00224466 ;;
*) first=00112233 ;;
esac
assert_eq "$(nor-io peek "$SIM/array" $((0x100 / CHIPS)) 4)" "$first" "the first chip's cells"

assert nor-sweep bytes "$MTD" "$SIM/array" $LANES "$SECTOR"
sim_set timing typical
assert nor-sweep bytes "$MTD" "$SIM/array" $LANES "$BANK_EDGE"
assert put $((SIZE - 3)) a1b2c3
assert_bytes $((SIZE - 4)) ffa1b2c3
assert_idle

sim_set timing none
nor-io pattern 2 20001 >data.bin
assert nor-io write "$MTD" $((3 * SECTOR - 9999)) <data.bin
assert_holds $((3 * SECTOR - 9999)) data.bin
[ "$GUEST" = arm ] || assert_reads_cells

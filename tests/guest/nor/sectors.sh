# SPDX-License-Identifier: GPL-2.0-only
# Each part shows its real sectors, and erasing one changes exactly its bytes.
# variants: hy29lv320t hy29lv320b upd29f032202alt upd29f032202alb upd29f032203alt upd29f032203alb
# variants: upd29f032204alt upd29f032204alb upd29f032203alt+x8 hy29lv320t+pair+big+map
# variants: generic+map generic+x8+map generic-x8+map
# shellcheck shell=dash disable=SC2086

nor_load "$VARIANT"

case $PART:$CHIPS in
hy29lv320t:1) regions="63x64K 1x32K 2x8K 1x16K" ;;
hy29lv320t:2) regions="63x128K 1x64K 2x16K 1x32K" ;;
hy29lv320b:1) regions="1x16K 2x8K 1x32K 63x64K" ;;
upd*t:1) regions="63x64K 8x8K" ;;
upd*b:1) regions="8x8K 63x64K" ;;
generic:1) regions="31x64K 4x16K" ;;
generic-x8:1) regions="16x64K" ;;
esac
assert_eq "$(nor-io regions "$MTD")" "$regions" "the regions"
assert_eq "$(mtd_attr type) $MTD_SIZE $ERASE_SIZE $WRITE_SIZE" "nor $SIZE $SECTOR 1" "the geometry"

assert nor-sweep sectors "$MTD" "$SIM/array" $LANES
assert_idle

# A range that starts or ends inside a sector is refused whole.
sim_set ops 0
assert_fails_with 'Invalid argument' erase $((SECTOR + 0x2000))
assert_fails_with 'Invalid argument' erase "$SECTOR" $((SECTOR + 0x2000))
assert_eq "$(sim_get ops)" 0 "erases begun"

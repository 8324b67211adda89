# SPDX-License-Identifier: GPL-2.0-only
# A chip that takes the longest time its datasheet allows causes no timeout.
# variants: hy29lv320b+pins upd29f032202alt+bare generic+map
# variants: chip-hy29lv320t chip-upd29f032204alb chip-hy29lv320b+bare chip-upd29f032202alt+bare
# long: chip-upd29f032204alb chip-hy29lv320b+bare chip-upd29f032202alt+bare chip-hy29lv320t
# timeout: 500
# shellcheck shell=dash

nor_load "${VARIANT#chip-}" timing=max
assert_usable $((2 * SECTOR))
[ "$VARIANT" != "${VARIANT#chip-}" ] || exit 0

assert erase 0 "$SIZE"
assert_bytes $((2 * SECTOR)) ffffffff

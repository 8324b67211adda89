# SPDX-License-Identifier: GPL-2.0-only
# A second chip in the window is named and left alone. A repeat of the first is not one.
# variants: hy29lv320t upd29f032204alb+x8+map
# shellcheck shell=dash

nor_load "$VARIANT" beyond=mirror
assert_eq "$MTD_SIZE" "$SIZE" "the size"
assert_no_log 'second chip'
nor_unload

# Both are blank, so their contents do not tell them apart.
for second in chip small; do
	log_clear
	nor_load "$VARIANT" beyond=$second
	assert_eq "$MTD_SIZE" "$SIZE" "the size"
	assert_log 'at 0x400000: a second chip there is not used'
	assert_usable "$SECTOR"
	nor_unload
done

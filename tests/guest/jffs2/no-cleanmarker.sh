# SPDX-License-Identifier: GPL-2.0-only
# JFFS2 completes the last block of an image with a summary that records a cleanmarker.
# If the image has none, or a shorter one, the next mount crashes.
# variants: mtdram nor superand
# needs: superand nor
# long: yes
# boots: 2
# shellcheck shell=dash source=tests/guest/jffs2/lib.sh disable=SC2119

# add_to_image [MKFS-OPTION]
add_to_image() {
	assert mkfs.jffs2 -r files -e "$ERASE_SIZE" -m none -o image "$@"
	erase_flash
	assert flashcp image "$MTD"
	jffs2_mount
	cp big /mnt
	jffs2_umount
}

assert_files() {
	jffs2_mount
	assert_same big /mnt/big
	assert_same files/file1 /mnt/file1
	assert_same files/file2 /mnt/file2
	jffs2_umount
}

[ "$BOOT" = 1 ] || exit 0
load_flash "$VARIANT" 8
make_files files 2 3000
random_file big $((ERASE_SIZE + 5000))
right=-c12 wrong=-n
[ "$VARIANT" != superand ] || right=-c2048 wrong=-c12

add_to_image "$right"
assert_files

use_rebuilt_module jffs2-no-summary
add_to_image "$wrong"
assert_files

# What the patched JFFS2 writes, the stock one can mount.
use_rebuilt_module jffs2-patched
add_to_image "$wrong"
assert_files
use_stock_modules
assert_files
assert_no_log overlapping

# What the stock one writes, only the other two can.
add_to_image "$wrong"
use_rebuilt_module jffs2-patched
assert_files
assert_log 'lists overlapping nodes'
use_rebuilt_module jffs2-no-summary
jffs2_mount -o ro
assert_same big /mnt/big
jffs2_umount

use_stock_modules
expect_crash 'not immediately after previous'
assert_fails mount -t jffs2 "mtd$MTD_NUM" /mnt
after_crash

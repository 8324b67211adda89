# SPDX-License-Identifier: GPL-2.0-only
# JFFS2 on the whole chip, made in place and from an image, outlasts a driver reload.
# variants: hy29lv320b upd29f032203alt
# variants: hy29lv320t upd29f032202alb+x8 upd29f032204alt+pair+big
# newest-variants: upd29f032203alt
# guests: stock newest s390x mips
# mips-variants: hy29lv320b
# s390x-variants: hy29lv320b upd29f032204alt+pair+big
# long: hy29lv320t upd29f032202alb+x8 upd29f032204alt+pair+big mips
# shellcheck shell=dash

remount_and_compare() {
	jffs2_umount
	driver_reload
	jffs2_mount
	assert_same_tree files /mnt
}

nor_load "$VARIANT"
make_files files 4 60000
preload

assert flash_erase -q -j "$MTD" 0 0
jffs2_mount
cp files/* /mnt
remount_and_compare
jffs2_umount

assert mkfs.jffs2 -r files -e "$ERASE_SIZE" -m none -o image.jffs2
assert flash_erase -q "$MTD" 0 0
assert flashcp image.jffs2 "$MTD"
# The mount erases the blank sectors in the background, under these reads and writes.
quick_erases 2000
jffs2_mount
assert_same_tree files /mnt
random_file files/file1 10000
rm files/file2 /mnt/file2
cp files/file1 /mnt
sim_set timing none
remount_and_compare
assert_no_log 'jffs2: .*(CRC|Magic|error|fail)'

# SPDX-License-Identifier: GPL-2.0-only
# On NAND, JFFS2 refuses a partition that has a torn page and no file, as after a power cut in
# its first write. One synced file prevents that, and an erase cures it.
# variants: nandsim superand-nand hn29w12814a
# needs: and superand
# long: yes
# shellcheck shell=dash source=tests/guest/jffs2/lib.sh disable=SC2119

# Random bytes stand for the torn page.
tear_blank_block() {
	random_file page "$WRITE_SIZE"
	assert nandwrite -q -s $((3 * ERASE_SIZE)) "$MTD" page
}

load_flash "$VARIANT" 8
mount_and_settle
jffs2_umount
tear_blank_block
assert_fails mount -t jffs2 "mtd$MTD_NUM" /mnt
assert_log 'Cowardly refusing'

erase_flash
jffs2_mount
jffs2_umount

make_files files 1 100
write_image files
tear_blank_block
jffs2_mount
assert_same_tree files /mnt

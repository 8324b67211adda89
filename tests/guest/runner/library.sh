# SPDX-License-Identifier: GPL-2.0-only
# The guest's tools and the shell library work, on the kernel's RAM-backed MTD.
# needs: none
# guests: stock arm newest
# shellcheck shell=dash

modprobe mtdram total_size=1024 erase_size=16
use_mtd 'mtdram test device'
make_partition part 16384 $((48 * 16384))
assert_eq "$MTD_SIZE" $((48 * 16384))
make_files files

ubi_image files image
ubiformat -q -y -f image "$MTD"
ubifs_mount
assert_same_tree files /mnt
ubifs_umount

flash_erase -q "$MTD" 0 0
jffs2_mount
cp files/* /mnt
jffs2_umount
jffs2_mount
assert_same_tree files /mnt
jffs2_umount

mtd_test readtest

modprobe mtdblock
mkfs.vfat "/dev/mtdblock$MTD_NUM"
mount -t vfat "/dev/mtdblock$MTD_NUM" /mnt

host_put files/file4
host_get file4 back
assert_same files/file4 back
assert_fails host_run false

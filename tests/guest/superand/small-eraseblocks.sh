# SPDX-License-Identifier: GPL-2.0-only
# UBIFS and JFFS2 work with the smallest eraseblocks that the manual allows them.
# shellcheck shell=dash

make_files files 3 12000

load_chip timing=none erase_size=32768
make_partition ubi 0 $((32 * ERASE_SIZE))
ubifs_create
cp files/* /mnt
ubifs_umount
ubifs_mount
assert_same_tree files /mnt
ubifs_umount
rmmod superandsim

load_chip timing=none erase_size=8192
make_partition jffs2 0 $((32 * ERASE_SIZE))
jffs2_mount
cp files/* /mnt
jffs2_umount
jffs2_mount
assert_same_tree files /mnt

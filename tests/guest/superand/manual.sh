# SPDX-License-Identifier: GPL-2.0-only
# The manual's recipes work as written, on the whole chip.
# files: Documentation/superand.md
# long: yes
# shellcheck shell=dash

DRIVER_ARGS=nand=1 load_chip timing=none
make_files rootfs 3 20000

follow Documentation/superand.md ubimkvol
assert cp rootfs/* /mnt
ubifs_umount

follow Documentation/superand.md ubinize
ubifs_mount
assert_same_tree rootfs /mnt
ubifs_umount

follow Documentation/superand.md mkfs.jffs2
assert_same_tree rootfs /mnt
jffs2_umount

driver_unload superandsim
follow Documentation/superand.md mkfs.vfat
assert cp rootfs/* /mnt
assert umount /mnt

sim_set spoil $((0x1a800 / SECTOR))
follow Documentation/superand.md fsck.vfat
assert_eq "$(sim_get spoiled)" '' 'spoiled sectors'

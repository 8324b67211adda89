# SPDX-License-Identifier: GPL-2.0-only
# FAT works on mtdblock in rewrite mode, chosen by the module parameter.
# variants: x8 x16-polled x8-polled-nand x16-nand
# shellcheck shell=dash

# shellcheck disable=SC2034
DRIVER_ARGS=rewrite=1
load_chip timing=none
modprobe mtdblock
make_files files 3 20000

mkfs.vfat "/dev/mtdblock$MTD_NUM"
mount -t vfat "/dev/mtdblock$MTD_NUM" /mnt
cp files/* /mnt
sync
random_file files/file2 9000
cp files/file2 /mnt
umount /mnt
assert_eq "$(chip_count erase) $(chip_count program)" '0 0' 'erases and programs'

power_cycle
fsck.vfat -n "/dev/mtdblock$MTD_NUM"
mount -t vfat "/dev/mtdblock$MTD_NUM" /mnt
assert_same_tree files /mnt

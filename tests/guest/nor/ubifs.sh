# SPDX-License-Identifier: GPL-2.0-only
# UBIFS works in a partition that spans the boot sectors, made in place and from an image.
# variants: hy29lv320b upd29f032204alt
# variants: hy29lv320t+pins upd29f032202alb+x8
# newest-variants: hy29lv320b
# guests: stock newest s390x mips
# mips-variants: hy29lv320b
# s390x-variants: hy29lv320b+big
# long: hy29lv320t+pins upd29f032202alb+x8
# shellcheck shell=dash

LENGTH=$((0x200000))

remount_and_compare() {
	ubifs_umount
	power_cycle
	make_partition ubi "$START" "$LENGTH"
	ubifs_mount
	assert_same_tree files /mnt
}

nor_load "$VARIANT"
preload
START=$((BOOT_BLOCK ? SIZE - LENGTH : 0))
OUTSIDE=$((LENGTH - START))
nor-io read cells.bin "$OUTSIDE" "$LENGTH" >outside.bin
make_partition ubi "$START" "$LENGTH"
make_files files 4 60000

ubifs_create
cp files/* /mnt
remount_and_compare
ubifs_umount

assert mkfs.ubifs -r files -m 8 -e $((ERASE_SIZE - 128)) -c 32 -o image.ubifs
printf '%s\n' '[data]' mode=ubi image=image.ubifs vol_id=0 vol_name=data vol_flags=autoresize >image.ini
assert ubinize -o image.ubi -m 1 -p "$ERASE_SIZE" image.ini
assert ubiformat -q -y -f image.ubi "$MTD"
quick_erases 2000
ubifs_mount
random_file files/file1 10000
cp files/file1 /mnt
sync
sim_set timing none
remount_and_compare

assert nor-io holds "$SIM/array" "$OUTSIDE" outside.bin
assert_no_log '(UBIFS|ubi0) (error|warning)'

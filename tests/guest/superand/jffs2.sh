# SPDX-License-Identifier: GPL-2.0-only
# JFFS2 works when made in place and from an image.
# variants: x8 x16-polled x8-polled-nand x16-nand
# newest-variants: x8-polled-nand
# guests: stock newest s390x mips
# mips-variants: x8
# s390x-variants: x8 x16-nand
# long: mips
# shellcheck shell=dash

use_partition() {
	make_partition jffs2 0 $((8 * ERASE_SIZE))
}

# Change the files, load the driver afresh and compare.
change_and_check() {
	cp extra "/mnt/$1"
	cp extra "files/$1"
	rm "/mnt/$2" "files/$2"
	jffs2_umount
	driver_reload
	use_partition
	jffs2_mount
	assert_same_tree files /mnt
	jffs2_umount
}

load_chip timing=none
use_partition
make_files files 3 20000
random_file extra 10000

flash_erase -q "$MTD" 0 0
jffs2_mount
cp files/* /mnt
change_and_check in-place file1

mkfs.jffs2 -r files -e 128KiB -c 2048 -o image
flash_erase -q "$MTD" 0 0
nandwrite -q -p "$MTD" image
jffs2_mount
assert_same_tree files /mnt
change_and_check from-image file2
assert_no_log 'not erased|jffs2: (error|warning)|CRC|Magic bitmask'

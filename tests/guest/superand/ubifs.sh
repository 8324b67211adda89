# SPDX-License-Identifier: GPL-2.0-only
# UBIFS works when made in place, and from an image by ubiformat or plain nandwrite.
# variants: x8 x16-polled x8-polled-nand x16-nand
# newest-variants: x16-nand
# guests: stock newest s390x mips
# mips-variants: x8
# s390x-variants: x16-nand
# long: x16-polled@stock x8-polled-nand@stock
# shellcheck shell=dash

use_partition() {
	make_partition ubi 0 $((26 * ERASE_SIZE))
}

# Add a file, load the driver afresh and compare.
change_and_check() {
	cp extra "/mnt/$1"
	cp extra "files/$1"
	ubifs_umount
	driver_reload
	use_partition
	ubifs_mount
	assert_same_tree files /mnt
}

load_chip timing=none
use_partition
make_files files 3 30000
random_file extra 20000

ubifs_create
cp files/* /mnt
change_and_check in-place
ubifs_umount

ubi_image files image
ubiformat -q -y "$MTD" -f image
ubifs_mount
change_and_check formatted
ubifs_umount

# nandwrite also writes the image's blank pages, which UBI later fills.
ubi_image files image
flash_erase -q "$MTD" 0 0
nandwrite -q "$MTD" image
ubifs_mount -o compr=none
assert_fails_with 'No space' dd if=/dev/zero of=/mnt/fill bs=64k
rm /mnt/fill
change_and_check written
assert_eq "$(sim_get reprograms)" 0 'pages programmed twice'
assert_no_log 'not erased|UBIFS error|ubi0 error'

# SPDX-License-Identifier: GPL-2.0-only
# A ubinize image written by plain nandwrite can be filled with no page programmed twice.
# variants: hn29v25611a hn29w12814a
# shellcheck shell=dash

and_load
small_partition "$UBI_BLOCKS"
make_files files 3 50000
ubi_image files image
flash_erase -q "$MTD" 0 0
nandwrite -q "$MTD" image
# The driver forgets which sectors it left blank.
rebind
small_partition "$UBI_BLOCKS"

ubifs_mount
assert_same_tree files /mnt
random_file big "$MTD_SIZE"
assert_fails_with 'No space' cp big /mnt
sync
size=$(wc -c </mnt/big)
assert_ge "$size" $((MTD_SIZE / 8)) 'bytes that fitted'
head -c "$size" big >files/big
ubifs_umount

ubifs_mount
assert_same_tree files /mnt
assert_eq "$(counter programmed_twice)" 0 'pages programmed twice'
assert_eq "$(mtd_attr ecc_failures)" 0

# SPDX-License-Identifier: GPL-2.0-only
# UBIFS on the whole chip, made in place and from an image, outlasts a driver reload.
# variants: hn29v25611a hn29w12814a
# newest-variants: hn29v25611a
# guests: stock newest s390x mips
# s390x-variants: hn29v25611a
# long: hn29v25611a@mips
# shellcheck shell=dash

and_load
make_files files 4 200000
ubifs_create
cp files/* /mnt
ubifs_umount
driver_reload
ubifs_mount
assert_same_tree files /mnt
ubifs_umount

small_partition "$UBI_BLOCKS"
make_files built 3 50000
ubi_image built image
ubiformat -q -y "$MTD" -f image
ubifs_mount
assert_same_tree built /mnt
random_file built/added 30000
cp built/added /mnt
ubifs_umount
driver_reload
small_partition "$UBI_BLOCKS"
ubifs_mount
assert_same_tree built /mnt
assert_eq "$(mtd_attr ecc_failures) $(counter programmed_twice)" '0 0'

# SPDX-License-Identifier: GPL-2.0-only
# The manual's recipes work as written.
# files: Documentation/nor29.md
# long: yes
# shellcheck shell=dash

page=Documentation/nor29.md

nor_load hy29lv320b+pins
make_files root 3 20000
make_partition data 0x40000 0x3c0000

follow $page mkfs.jffs2
assert_same_tree root /mnt
jffs2_umount

follow $page ubimkvol
assert cp root/* /mnt
ubifs_umount

follow $page ubinize
assert_same_tree root /mnt
ubifs_umount

follow $page 'flash_lock -i' >lock.log
assert_match "$(cat lock.log)" 'status: locked'

random_file key.bin 32
echo y | follow $page flash_otp_write >/dev/null
assert_match "$(flash_otp_info -u /dev/mtd0)" '\[locked\]'

# SPDX-License-Identifier: GPL-2.0-only
# A rebuilt module has its option and works, and the stock one comes back.
# needs: none
# long: yes
# shellcheck shell=dash

has_symbol() {
	grep -q " $1	" /proc/kallsyms
}

modprobe mtdram total_size=4096 erase_size=16
use_mtd 'mtdram test device'
make_files files

use_rebuilt_module ubi-fastmap fm_autoconvert=1
ubifs_create
cp files/* /mnt
ubifs_umount
ubifs_mount
assert_log 'attached by fastmap'
assert_same_tree files /mnt
ubifs_umount

use_rebuilt_module jffs2-no-summary
assert_fails has_symbol jffs2_sum_init

use_stock_modules
assert has_symbol jffs2_sum_init
assert_fails has_symbol ubi_scan_fastmap
assert test -e /sys/module/ubifs

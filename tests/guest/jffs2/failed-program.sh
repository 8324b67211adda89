# SPDX-License-Identifier: GPL-2.0-only
# On NOR, JFFS2 lists a node twice in the summary if its first word failed to program.
# The next mount crashes.
# needs: nor
# long: yes
# boots: 2
# shellcheck shell=dash source=tests/guest/jffs2/lib.sh disable=SC2119

write_with_one_failure() {
	erase_flash
	mount_and_settle
	cp files/file1 /mnt
	log_clear
	sim_set fail_program 1
	assert cp files/file2 /mnt
	assert_log 'returned retlen zero'
	jffs2_umount
}

assert_files() {
	jffs2_mount
	assert_same_tree files /mnt
	jffs2_umount
}

[ "$BOOT" = 1 ] || exit 0
load_flash nor 6
make_files files 2 50000

use_rebuilt_module jffs2-no-summary
write_with_one_failure
assert_files

use_rebuilt_module jffs2-patched
write_with_one_failure
use_stock_modules
assert_files

write_with_one_failure
use_rebuilt_module jffs2-patched
assert_files
assert_log 'lists overlapping nodes'

use_stock_modules
expect_crash 'not immediately after previous'
assert_fails mount -t jffs2 "mtd$MTD_NUM" /mnt
after_crash

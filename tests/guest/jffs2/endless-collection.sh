# SPDX-License-Identifier: GPL-2.0-only
# On superAND as type NOR, a full JFFS2 collects garbage for ever, with or without summaries.
# The patches cure that, also on flash that is already full, and so does NAND mode.
# A variant is FLASH,BLOCKS,KIB: the smallest partition in which writes of 4 KiB show it.
# variants: superand,8,8 superand,12,16 superand,23,32 superand,53,64
# variants: superand-rewrite,23,8 superand-rewrite,53,16
# needs: superand
# long: yes
# timeout: 300
# shellcheck shell=dash source=tests/guest/jffs2/lib.sh disable=SC2046

assert_endless() {
	erase_flash
	mount_and_settle -o compr=none
	fill 4096 || true
	! becomes_idle || fail "$1 JFFS2 became idle"
	jffs2_umount
}

load_flash $(echo "$VARIANT" | tr , ' ')
use_rebuilt_module jffs2-no-summary
assert_endless 'without summaries,'
use_stock_modules
assert_endless 'the stock'

use_rebuilt_module jffs2-patched
jffs2_mount -o compr=none
assert cmp -n "$(stat -c %s /mnt/full)" /mnt/full /dev/zero
assert fill 1000
assert becomes_idle
jffs2_umount
fill_ends 4096 1000

use_stock_modules
rmmod superandsim
load_flash superand-nand "$BLOCKS" $((ERASE_SIZE / 1024))
fill_ends 4096 1000

# SPDX-License-Identifier: GPL-2.0-only
# A deleted file returns with no power cut, if its name is followed by padding and lies in a
# later eraseblock than the record of the deletion. Summaries make no difference. A file that
# is emptied stays empty, and the patched JFFS2 keeps the record.
# needs: none
# long: yes
# shellcheck shell=dash source=tests/guest/jffs2/copies.inc disable=SC2119
. /src/tests/guest/jffs2/copies.inc

# make_blocks COMMAND...: it gets rid of the file, in a block that is then mostly garbage
make_blocks() {
	erase_flash
	mount_and_settle -o compr=none
	touch /mnt/file
	sync
	echo FIRST-BLOCK >>/mnt/file
	cp ballast /mnt
	assert "$@" /mnt/file
	echo SECOND-BLOCK >/mnt/garbage
	cat ballast >>/mnt/garbage
	echo THIRD-BLOCK >/mnt/garbage
	unmount_and_dump
	block_with FIRST-BLOCK >creation
	block_with SECOND-BLOCK >deletion
	block_with THIRD-BLOCK >rest
}

is_on_flash() {
	cp "$MTD" dump
	[ -n "$(offset_of "$1" dump)" ]
}

# Garbage collection chooses by the clock, and may take the other block first.
collect_deletion() {
	for _ in $(seq 20); do
		write_blocks deletion creation rest
		mount_and_settle -o compr=none
		assert test ! -s /mnt/file
		# Each signal collects one node.
		for _ in $(seq 40); do
			cmp -s -n "$WRITE_SIZE" "$MTD" deletion || break
			kill -HUP "$(pidof "jffs2_gcd_mtd$MTD_NUM")"
			sleep 0.2
			sync
		done
		jffs2_umount
		is_on_flash SECOND-BLOCK || ! is_on_flash FIRST-BLOCK || return 0
	done
	fail "garbage collection never took the deletion alone"
}

# assert_after_collection CONTENTS WHEN
assert_after_collection() {
	collect_deletion
	jffs2_mount -o ro
	assert_eq "$(cat /mnt/file 2>/dev/null || echo gone)" "$1" "the file $2"
	jffs2_umount
}

load_flash nandsim 12
random_file ballast "$ERASE_SIZE"

make_blocks truncate -s 0
assert_after_collection '' 'that was emptied'

make_blocks rm
assert_after_collection FIRST-BLOCK 'on the stock JFFS2'
use_rebuilt_module jffs2-no-summary
assert_after_collection FIRST-BLOCK 'without summaries'
use_rebuilt_module jffs2-patched
assert_after_collection gone 'on the patched JFFS2'

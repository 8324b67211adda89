# SPDX-License-Identifier: GPL-2.0-only
# One failed write of a summary puts its block on two lists, if the node that JFFS2 has to move
# is a whole number of pages long. With the patches JFFS2 goes on in the new block.
# needs: superand
# long: yes
# boots: 2
# shellcheck shell=dash source=tests/guest/jffs2/lib.sh disable=SC2034,SC2119

# write_node BYTES: the node is 68 bytes longer
write_node() {
	dd if=data of=/mnt/f bs="$1" count=1 conv=notrunc status=none
}

collect_garbage() {
	for _ in $(seq 100); do
		write_node 4000 || return
	done
}

[ "$BOOT" = 1 ] || use_rebuilt_module jffs2-patched
load_flash superand-nand 8 16
random_file data 4000
mount_and_settle -o compr=none

# This leaves 340 bytes of the block, which is room for the summary and for no other node.
write_node 1528
for _ in $(seq 7); do
	write_node 1980
done
sim_set fail_after 1

if [ "$BOOT" = 1 ]; then
	CRASH='list_del corruption'
	expect_warning 'list_del corruption|kernel BUG at lib/list_debug'
	collect_garbage &
	sleep 100
	after_crash
fi

assert collect_garbage
assert_log 'Recovery of wbuf succeeded'
jffs2_umount
jffs2_mount
assert_same data /mnt/f

# SPDX-License-Identifier: GPL-2.0-only
# With the patches, a chip that stops working at any point of writing and garbage collection
# crashes nothing and costs no synced file. ROUNDS sets how many points are tried.
# variants: superand superand-nand
# needs: superand
# long: yes
# timeout: 400
# shellcheck shell=dash source=tests/guest/jffs2/lib.sh disable=SC2119

# The small writes leave nodes in the buffer, and fsync() has old nodes moved there.
rewrite_busy_file() {
	for _ in 1 2 3 4; do
		dd if=busy of=/mnt/busy bs="$1" conv=notrunc,fsync 2>/dev/null || true
	done
}

use_rebuilt_module jffs2-patched
load_flash "$VARIANT" 12 16
make_files files 12 9000
random_file busy 12000
mount_and_settle -o compr=none
cp -r files /mnt/old
cp busy /mnt
stopped=0
for round in $(seq "${ROUNDS:-45}"); do
	log_clear
	rewrite_busy_file $((200 + round * 61 % 4000)) &
	usleep $((round * 7919 % 40000))
	case $((round % 3)) in
	0) sim_set dead_bus 00 ;;
	1) sim_set wp_jumper 1 ;;
	2) sim_set fail_after 1 ;;
	esac
	usleep $((round * 104729 % 900000))
	sim_set dead_bus off
	sim_set wp_jumper 0
	wait
	sim_set fail_after 0
	! kernel_log | grep -q 'No more writes' || stopped=$((stopped + 1))
	jffs2_umount
	jffs2_mount -o compr=none
	assert_same_tree files /mnt/old
	assert_same busy /mnt/busy
done
note "JFFS2 stopped writing in $stopped of $round rounds"
assert_ge "$stopped" 1 'rounds in which JFFS2 stopped writing'

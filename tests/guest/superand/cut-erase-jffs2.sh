# SPDX-License-Identifier: GPL-2.0-only
# A cut at any sector of an erase by JFFS2 loses no old file, in a directory that nobody has opened.
# variants: x8-nand x8 x8-nand-128k x8-128k
# long: x8-nand-128k x8-128k x8
# timeout: 900
# shellcheck shell=dash

size=16384
! board_is 128k || size=131072
VARIANT=${VARIANT%-128k}

use_partition() {
	make_partition jffs2 0 $((12 * ERASE_SIZE))
}

# SIGHUP asks for one step of garbage collection.
collect_until_cut() {
	local collector

	collector=$(pidof "jffs2_gcd_mtd$MTD_NUM")
	for _ in $(seq 200); do
		kill -HUP "$collector"
		sleep 0.1
		sync
		[ "$(sim_get power)" = 1 ] || return 0
	done
	fail 'the collector erased nothing'
}

load_chip timing=none "erase_size=$size"
use_partition
make_files old 6 300
random_file ballast $((ERASE_SIZE + 4000))
jffs2_mount
sleep 2
cp -r old ballast /mnt
jffs2_umount
sim_set snapshot 1

for position in $(seq $((ERASE_SIZE / SECTOR))); do
	unbind
	sim_set rollback 1
	bind
	use_partition

	# The block with the old directory entries becomes mostly garbage.
	jffs2_mount
	rm /mnt/ballast
	sync
	sleep 5
	sim_set cut_on erase
	sim_set cut_after "$position"
	collect_until_cut

	power_cycle
	use_partition
	jffs2_mount
	assert_same_tree old /mnt/old
	jffs2_umount
done

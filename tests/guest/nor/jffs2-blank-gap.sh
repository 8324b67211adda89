# SPDX-License-Identifier: GPL-2.0-only
# A failed write of the first node in an eraseblock loses no file that is written afterwards.
# JFFS2 takes a block for empty if it is blank after the cleanmarker, so it must not skip that node.
# shellcheck shell=dash

nor_load hy29lv320b
make_partition fs $((4 * SECTOR)) $((8 * SECTOR))
make_files files 2 100
sim_set cut_mode clean

for fault in cut_after stuck; do
	assert flash_erase -q -j "$MTD" 0 0
	jffs2_mount
	sim_set $fault 1
	touch /mnt/first 2>/dev/null || true
	assert_log 'Write of [0-9]+ bytes at 0x000.000c failed'
	sim_set $fault 0
	sim_set power 1
	assert cp -r files /mnt
	jffs2_umount

	jffs2_mount
	assert_same_tree files /mnt/files
	jffs2_umount
	log_clear
done

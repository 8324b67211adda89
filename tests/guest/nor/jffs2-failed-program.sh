# SPDX-License-Identifier: GPL-2.0-only
# JFFS2 survives a failed program in any of a node's first words. If it wrote the node again at
# the same place, the block's summary would list that place twice and every mount would crash.
# shellcheck shell=dash

nor_load hy29lv320b
make_partition fs $((4 * SECTOR)) $((8 * SECTOR))
assert flash_erase -q -j "$MTD" 0 0
make_files files 3 100
# This one fills the block, so that its summary is written.
random_file files/large $((SECTOR + 1000))

jffs2_mount
# The first failure comes right after the cleanmarker, which the driver treats apart.
for word in 1 1 2 3; do
	sim_set fail_program $word
	assert cp files/file$word /mnt
done
assert_count failures 4
assert cp files/large /mnt
jffs2_umount
jffs2_mount
assert_same_tree files /mnt

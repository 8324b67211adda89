# SPDX-License-Identifier: GPL-2.0-only
# Through a memory-mapped window, JFFS2 outlasts a power cycle. With "map" the window is physmap's.
# variants: hy29lv320b upd29f032203alt+x8+map upd29f032204alb+pair+big
# long: yes
# shellcheck shell=dash

nor_board "$VARIANT"
! board_has map || modprobe physmap
nor_load "$VARIANT" mapped=1
make_files files 3 10000
make_partition jffs2 "$SECTOR" $((6 * SECTOR))
assert flash_erase -q -j "$MTD" 0 0
jffs2_mount
cp files/* /mnt
sync
assert_count writes "$(accesses memory-write$((8 * CHIPS * CHIP_BYTES)))"

power_cycle
sim_set accesses 0
make_partition jffs2 "$SECTOR" $((6 * SECTOR))
jffs2_mount
assert_same_tree files /mnt
assert_ge "$(accesses memory-copy32)" $((20000 / 4)) 'words copied'
assert_no_log 'jffs2: .*(CRC|Magic|error|fail)'

# SPDX-License-Identifier: GPL-2.0-only
# Through memory-mapped windows, UBIFS outlasts a power cycle.
# variants: x8 x16-nand
# long: yes
# shellcheck shell=dash

bits=8
! board_is x16 || bits=16

load_chip mapped=1 timing=none
make_files files 3 30000
make_partition ubi 0 $((26 * ERASE_SIZE))
ubifs_create
cp files/* /mnt
sync
assert_ge "$(accesses data-write$bits)" $((60000 * 8 / bits)) 'write cycles'

power_cycle
sim_set accesses 0
make_partition ubi 0 $((26 * ERASE_SIZE))
ubifs_mount
assert_same_tree files /mnt
assert_ge "$(accesses data-read$bits)" $((60000 * 8 / bits)) 'read cycles'

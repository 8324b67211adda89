# SPDX-License-Identifier: GPL-2.0-only
# Through memory-mapped windows, UBIFS outlasts a power cycle.
# variants: hn29v25611a hn29w12814a
# long: yes
# shellcheck shell=dash

and_load mapped=1
make_files files 3 30000
small_partition "$UBI_BLOCKS"
ubifs_create
cp files/* /mnt
sync
assert_ge "$(accesses data-write8)" 60000 'bytes written'

power_cycle
sim_set accesses 0
small_partition "$UBI_BLOCKS"
ubifs_mount
assert_same_tree files /mnt
assert_ge "$(accesses data-read8)" 60000 'bytes read'

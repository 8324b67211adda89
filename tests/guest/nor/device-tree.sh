# SPDX-License-Identifier: GPL-2.0-only
# A node's partitions reach the right cells and carry UBIFS. common/device-tree checks their layout.
# guests: arm
# variants: hy29lv320t upd29f032203alb
# long: upd29f032203alb
# shellcheck shell=dash

nor_load "$VARIANT"
assert test -e "$DEVICE/of_node"
use_mtd log
assert put 0 a55a
assert_eq "$(nor-io peek "$SIM/array" 0x300000 2)" a55a "the cells at its start"

use_mtd data
make_files files 2 10000
ubifs_create
cp files/* /mnt
sync
power_cycle
use_mtd data
ubifs_mount
assert_same_tree files /mnt

# SPDX-License-Identifier: GPL-2.0-only
# A node's properties take effect, and its partitions reach the right cells.
# common/device-tree checks their layout.
# guests: arm
# variants: x8-nand x16 x8-cs x8-noce-nowp-nodse-polled
# long: x16 x8-cs x8-noce-nowp-nodse-polled
# shellcheck shell=dash

load_chip
assert test -e "$DEVICE/of_node"
if board_is noce; then
	assert_log 'page reads only'
else
	assert_log 'sequential reads'
fi

use_mtd log
! board_is nand || assert_eq "$(mtd_attr type)" nand
random_file data $((2 * SECTOR + 1))
put data "$MTD" 0
assert_holds "$MTD" 0 data
assert_holds "$SIM/array" "$(mtd_attr offset)" data

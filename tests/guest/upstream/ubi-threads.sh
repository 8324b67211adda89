# SPDX-License-Identifier: GPL-2.0-only
# mtd-utils' io_paral writes and updates UBI volumes from four threads, and reads them back.
# variants: and and-2die superand superand-nand nor
# long: yes
# timeout: 300
# shellcheck shell=dash disable=SC2034

# Five volumes of ten eraseblocks, which on NOR leave no room for $AREA.
AREA=$BLOCK
use_blocks 55
ubi_create
run io_paral /dev/ubi0
assert_no_damage

# SPDX-License-Identifier: GPL-2.0-only
# File systems that a release wrote open with all their files and can be written
# further, both as they were shown then and in NAND mode. Every later release must pass
# this with the images unchanged.
# variants: x8-ubifs x8-jffs2 x16-ubifs x16-jffs2 x8-32k-ubifs x16-8k-jffs2
# variants: 9a6472c,x16-jffs2 9a6472c,x8-32k-ubifs 9a6472c,x8-nand-jffs2 9a6472c,x16-nand-ubifs
# newest-variants: x16-ubifs
# guests: stock newest s390x mips
# mips-variants: x16-ubifs x8-jffs2
# long: x8-jffs2 x16-ubifs 9a6472c,x16-jffs2 9a6472c,x8-32k-ubifs 9a6472c,x16-nand-ubifs mips
# files: tests/golden/superand/*.facts tests/golden/*/superand/*.facts
# packages: xz-utils
# shellcheck shell=dash source=tests/guest/common/golden.inc
. /src/tests/guest/common/golden.inc

golden_load superand
assert_released_geometry
assert_whole_and_writable
[ "$(mtd_attr type)" != nand ] || exit 0
geometry="$ERASE_SIZE $WRITE_SIZE"
rmmod superandsim superand

DRIVER_ARGS=nand=1 golden_load superand
assert_eq "$(mtd_attr type) $ERASE_SIZE $WRITE_SIZE" "nand $geometry" 'the device in NAND mode'
assert_whole_and_writable
assert_no_log 'not erased|cannot store OOB'

# SPDX-License-Identifier: GPL-2.0-only
# Filling a file system ends in ENOSPC, and the chip is then left alone. A variant is
# FLASH,BLOCKS[,KIB]. On superAND as type NOR these are the largest sizes that the driver
# does not warn of.
# variants: superand,19,32 superand-nand,32,32 hn29w12814a,24
# variants: superand,8,16 superand,47,64 superand,128,128 superand-rewrite,19,8
# variants: superand-rewrite,47,16 superand-rewrite,177,32 superand-rewrite,256,64
# variants: superand-nand,256,8 superand-nand,128,16 superand-nand,64,64 superand-nand,32,128
# variants: hn29w12814a,200 hn29w6411a,64 hn29v25611a,32 nor,8
# long: superand,8,16 superand,47,64 superand,128,128 superand-rewrite,19,8
# long: superand-rewrite,47,16 superand-rewrite,177,32 superand-rewrite,256,64
# long: superand-nand,256,8 superand-nand,128,16 superand-nand,64,64 superand-nand,32,128
# long: hn29w12814a,200 hn29w6411a,64 hn29v25611a,32 nor,8
# timeout: 400
# shellcheck shell=dash source=tests/guest/jffs2/lib.sh disable=SC2046,SC2119

load_flash $(echo "$VARIANT" | tr , ' ')
fill_ends 4096 1000

# UBIFS too, where it has room.
if [ "$BLOCKS" -ge 47 ] && [ "$ERASE_SIZE" -ge $((32 * WRITE_SIZE)) ]; then
	ubifs_create -o compr=none
	assert fill 1000
	assert becomes_idle
fi

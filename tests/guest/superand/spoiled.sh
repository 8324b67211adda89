# SPDX-License-Identifier: GPL-2.0-only
# A spoiled sector is reported and counted, its neighbours are not, and an erase heals it.
# variants: x8 x16-polled x8-noce x16-nand
# shellcheck shell=dash

load_chip "erase_size=$SECTOR"
modprobe mtdblock
preload data $((8 * SECTOR))
sim_set spoil 4
sim_set spoil 5

# assert_failures OFFSET LENGTH COUNT
assert_failures() {
	local before

	before=$(mtd_attr ecc_failures)
	slice "$MTD" "$1" "$2" >got
	assert_eq $(($(mtd_attr ecc_failures) - before)) "$3" "failures in $2 bytes at $1"
}

# A sequential read that ends here makes the chip fetch the spoiled sector.
assert_failures 0 $((4 * SECTOR)) 0
assert_holds data 0 got
assert_failures $((4 * SECTOR + 700)) 10 1
assert_failures $((4 * SECTOR - 1)) 2 1
assert_failures 0 $((8 * SECTOR)) 2
slice data $((6 * SECTOR)) $((2 * SECTOR)) >after
assert_holds got $((6 * SECTOR)) after

# The character device hides -EBADMSG; the block device shows it.
assert_fails_with 'Input/output error' slice "/dev/mtdblock$MTD_NUM" $((4 * SECTOR)) 512
assert_match "$(nanddump -l $((8 * SECTOR)) -f dump "$MTD" 2>&1)" 'ECC failed: [1-9]'

erase $((4 * SECTOR)) 2
put after "$MTD" $((4 * SECTOR))
assert_failures 0 $((8 * SECTOR)) 0
assert_holds got $((4 * SECTOR)) after

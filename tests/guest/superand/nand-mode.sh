# SPDX-License-Identifier: GPL-2.0-only
# NAND mode has its geometry, stores no OOB data and does not pretend to, and opens older flash.
# shellcheck shell=dash

use_partitions() {
	make_partition jffs2 0 $((8 * ERASE_SIZE))
	use_first_mtd
	make_partition ubi $((8 * ERASE_SIZE)) $((24 * ERASE_SIZE))
}

# Mount both, compare them with "files", and add a file to all three.
check_and_add() {
	random_file new 150000
	ubifs_mount
	assert_same_tree files /mnt
	cp new "/mnt/$1"
	ubifs_umount
	use_mtd jffs2
	jffs2_mount
	assert_same_tree files /mnt
	cp new "/mnt/$1"
	jffs2_umount
	mv new "files/$1"
}

load_chip timing=none
make_files files 3 20000
use_partitions
ubifs_create
cp files/* /mnt
ubifs_umount
use_mtd jffs2
flash_erase -q "$MTD" 0 0
jffs2_mount
cp files/* /mnt
jffs2_umount

for round in first second; do
	DRIVER_ARGS=nand=1 driver_reload
	use_partitions
	check_and_add "$round"
done
assert_no_log 'not erased|jffs2: (error|warning)|UBIFS (error|warning)|ubi0 (error|warning)'

use_first_mtd
assert_log 'shown as NAND, OOB is not stored'
assert_eq "$(mtd_attr type) $(mtd_attr flags) $MTD_SIZE $ERASE_SIZE" 'nand 0x400 16777216 131072'
assert_eq "$WRITE_SIZE $(mtd_attr subpagesize) $(mtd_attr oobsize) $(mtd_attr oobavail)" '2048 2048 8 8'

make_partition pages $((40 * ERASE_SIZE)) "$ERASE_SIZE"
random_file page "$SECTOR"
blank_file blank_oob 8
printf 'metadata' >oob
cat page oob >image
: >nothing
sim_set ops 0
for mode in place auto raw; do
	assert_fails_with 'Invalid argument' mtd-page "$MTD" write 0 "$mode" page oob
	assert_fails_with 'Invalid argument' mtd-page "$MTD" write 0 "$mode" nothing oob
done
assert_fails nandwrite -q -o "$MTD" image
assert_log 'superAND cannot store OOB data'
assert_fails_with 'not supported' mtd-page "$MTD" mark-bad 0
assert_eq "$(sim_get ops)" 0 'programs and erases'

# A dump with OOB bytes can be written back, since they are all FFh.
cat page blank_oob >image
assert nandwrite -q -o "$MTD" image
nanddump -q -o -l "$SECTOR" -f dump "$MTD"
assert_same dump image

# nandwrite stops at flash that is not erased, and does not erase its way on.
assert_fails nandwrite -q "$MTD" page
assert_holds "$MTD" 0 page

sim_set spoil $((40 * ERASE_SIZE / SECTOR))
assert_fails_with '0 0 1' mtd-page "$MTD" read 0 auto "$SECTOR" 8

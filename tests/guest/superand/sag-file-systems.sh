# SPDX-License-Identifier: GPL-2.0-only
# JFFS2 goes on working through a sag. So does UBI in an erase; a program makes it read-only.
# Neither loses a file.
# variants: x8-nand x8
# shellcheck shell=dash

write_new() {
	dd if=new of=/mnt/new bs=4k conv=fsync status=none
}

load_chip timing=none erase_size=32768
make_files files 3 12000
random_file new 20000

make_partition jffs2 0 $((12 * ERASE_SIZE))
# JFFS2 erases every block after this mount.
sag_for 6
jffs2_mount
wait
sleep 3
cp files/* /mnt
sync
for seconds in 2 25; do
	sag_for "$seconds"
	assert write_new
	wait
done
jffs2_umount
assert_no_log 'second write error|Data loss|marking eraseblock'
jffs2_mount
assert_same new /mnt/new
rm /mnt/new
assert_same_tree files /mnt
jffs2_umount

use_first_mtd
make_partition ubi $((12 * ERASE_SIZE)) $((28 * ERASE_SIZE))
ubifs_create
cp files/* /mnt
ubifs_umount

# UBI erases a block without a header after the attach.
erase $((27 * ERASE_SIZE))
sag_for 6
ubi_attach
wait
sleep 3
assert_eq "$(cat /sys/class/ubi/ubi0/ro_mode)" 0 "UBI's read-only mode after a sag in an erase"

ubifs_mount
sag_for 2
assert_fails write_new
wait
assert_eq "$(cat /sys/class/ubi/ubi0/ro_mode)" 1 "UBI's read-only mode after a failed program"
ubifs_umount
ubifs_mount
rm -f /mnt/new
assert_same_tree files /mnt
assert write_new

# SPDX-License-Identifier: GPL-2.0-only
# Once a deleted file's inode has been erased, a new file can get its number and with it its
# extended attribute. That does not happen if the attribute is removed before the file.
# needs: none
# long: yes
# shellcheck shell=dash source=tests/guest/jffs2/copies.inc disable=SC2119
. /src/tests/guest/jffs2/copies.inc

# delete_and_create [remove]
delete_and_create() {
	erase_flash
	mount_and_settle -o compr=none
	ln -s KEPT /mnt/kept
	sync
	touch /mnt/old
	sync
	assert user-xattr /mnt/old set secret "$@"
	rm /mnt/old
	unmount_and_dump
	# Each sync has ended a page. Leave out the second, as garbage collection would.
	block_with KEPT >block
	head -c "$WRITE_SIZE" block >first
	tail -c +$((2 * WRITE_SIZE + 1)) block >rest
	write_blocks first rest
	mount_and_settle
	touch /mnt/new
	jffs2_umount
	jffs2_mount
}

load_flash nandsim 8
delete_and_create
assert_eq "$(user-xattr /mnt/new get)" secret "the new file's attribute"
jffs2_umount
delete_and_create remove
assert_fails_with 'No data' user-xattr /mnt/new get

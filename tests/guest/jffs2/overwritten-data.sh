# SPDX-License-Identifier: GPL-2.0-only
# With a good and a spoiled copy of a node on flash, JFFS2 lays older data over that node, and
# reports no error. A file that was replaced by a rename is safe, and so is the patched JFFS2.
# needs: none
# long: yes
# shellcheck shell=dash source=tests/guest/jffs2/copies.inc disable=SC2119
. /src/tests/guest/jffs2/copies.inc

overwrite() {
	dd if=newer of=/mnt/file bs=1024 seek=1 conv=notrunc status=none
}

replace() {
	cp expected /mnt/next
	mv /mnt/next /mnt/file
}

# change_and_read WRITER
change_and_read() {
	erase_flash
	mount_and_settle -o compr=none
	cp older /mnt/file
	$1
	unmount_and_dump
	add_spoiled_copy END
	jffs2_mount -o ro
	assert cp /mnt/file seen
	jffs2_umount
}

load_flash nandsim 8
# JFFS2 checks a node at once if it ends in the page of its header, so this one is longer.
printf %01024dolder 0 >older
printf NEWER%01000dEND 0 >newer
head -c 1024 older | cat - newer >expected

change_and_read overwrite
assert_eq "$(tr -d 0 <seen)" olderEND 'what the stock JFFS2 reads'
change_and_read replace
assert_same seen expected

use_rebuilt_module jffs2-patched
change_and_read overwrite
assert_same seen expected

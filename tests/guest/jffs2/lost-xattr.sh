# SPDX-License-Identifier: GPL-2.0-only
# With a good and a spoiled copy of an extended attribute on flash, JFFS2 loses the attribute.
# The same value survives as a file's data, and the attribute can be set again from there.
# Also, sync writes an attribute to flash, and fsync() does not.
# needs: none
# long: yes
# shellcheck shell=dash source=tests/guest/jffs2/copies.inc disable=SC2119
. /src/tests/guest/jffs2/copies.inc

load_flash nandsim 8
mount_and_settle -o compr=none
echo IN-FILE >/mnt/file
sync
assert user-xattr /mnt/file set IN-ATTRIBUTE
assert sync /mnt/file
assert_eq "$(offset_of IN-ATTRIBUTE "$MTD")" '' 'the place of the attribute after fsync()'
sync
assert_ne "$(offset_of IN-ATTRIBUTE "$MTD")" '' 'the place of the attribute after sync'
unmount_and_dump

add_spoiled_copy IN-FILE
jffs2_mount -o ro
assert_eq "$(cat /mnt/file)" IN-FILE 'the data'
assert_eq "$(user-xattr /mnt/file get)" IN-ATTRIBUTE 'an attribute with two good copies'
jffs2_umount

add_spoiled_copy IN-ATTRIBUTE
jffs2_mount
assert_fails_with 'No data' user-xattr /mnt/file get
assert_log 'do_load_xattr_datum: node CRC failed'
assert user-xattr /mnt/file set "$(cat /mnt/file)"
jffs2_umount
jffs2_mount
assert_eq "$(user-xattr /mnt/file get)" IN-FILE 'the attribute that was set again'

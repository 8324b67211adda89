# SPDX-License-Identifier: GPL-2.0-only
# An extended attribute that was set twice and then removed has its first value again after
# the next mount. It stays away if each value is removed before the next is set.
# variants: mtdram superand-nand
# needs: superand
# long: yes
# shellcheck shell=dash source=tests/guest/jffs2/lib.sh disable=SC2119

load_flash "$VARIANT" 8
jffs2_mount
touch /mnt/replaced /mnt/removed-first
assert user-xattr /mnt/replaced set first set second remove
assert user-xattr /mnt/removed-first set first remove set second remove
assert_fails_with 'No data' user-xattr /mnt/replaced get
jffs2_umount

jffs2_mount
assert_eq "$(user-xattr /mnt/replaced get)" first 'the attribute that was replaced'
assert_fails_with 'No data' user-xattr /mnt/removed-first get

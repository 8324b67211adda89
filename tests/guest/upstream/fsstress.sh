# SPDX-License-Identifier: GPL-2.0-only
# fsstress calls the file system at random from four processes. It checks nothing itself, so
# the tree that it leaves is compared across a new mount.
# variants: and+ubifs and-2die+ubifs superand+ubifs superand-nand+ubifs nor+ubifs
# variants: and+jffs2 and-2die+jffs2 superand+jffs2 superand-nand+jffs2 nor+jffs2
# long: and-2die+ubifs superand+ubifs superand-nand+ubifs nor+ubifs
# long: and+jffs2 and-2die+jffs2 superand-nand+jffs2
# shellcheck shell=dash disable=SC2119

describe_tree() {
	find /mnt -mindepth 1 ! -type d -exec stat -c '%N %f %h %u %g %s' {} + | sort
	find /mnt -type d | sort
	tree_sum /mnt
}

fs_create
# Neither file system has direct I/O. -c keeps the tree.
run fsstress -c -d /mnt -p 4 -n "${OPERATIONS:-100}" -s "${SEED:-1}" -f dread=0 -f dwrite=0
describe_tree >before
assert_ge "$(wc -l <before)" 40 "the number of names"
assert umount /mnt
if [ "$FS" = jffs2 ]; then jffs2_mount; else ubifs_mount; fi
describe_tree >after
assert diff before after
assert_no_damage

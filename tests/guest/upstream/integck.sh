# SPDX-License-Identifier: GPL-2.0-only
# mtd-utils' integck fills the file system with a random tree, mounts it again and checks it.
# variants: and+ubifs and-2die+ubifs superand+ubifs superand-nand+ubifs nor+ubifs
# variants: and+jffs2 and-2die+jffs2 superand+jffs2 superand-nand+jffs2 nor+jffs2
# long: and+ubifs and-2die+ubifs superand+ubifs nor+ubifs
# long: and+jffs2 superand+jffs2 superand-nand+jffs2 nor+jffs2 and-2die+jffs2
# shellcheck shell=dash

fs_create
run integck --verify-ops --repeat "${ROUNDS:-1}" /mnt
assert_no_damage

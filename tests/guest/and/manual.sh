# SPDX-License-Identifier: GPL-2.0-only
# The manual's recipes work as written, on the whole chip.
# variants: hn29v25611a hn29w12814a hn29w6411a
# files: README.md Documentation/hitachi-and.md
# long: hn29v25611a hn29w12814a
# shellcheck shell=dash

page=Documentation/hitachi-and.md
eval "$(grep -i "^| $PART | .PAGE=" "/src/$page" | cut -d\` -f2)"

and_load
make_files rootfs 3 20000

follow $page readlink
lose_table
follow $page /format
assert_eq "$(chip_state)" ready
use_first_mtd

for first_steps in README.md $page; do
	follow "$first_steps" ubimkvol
	assert cp rootfs/* /mnt
	ubifs_umount
done

follow $page ubinize
assert_same_tree rootfs /mnt
ubifs_umount

follow $page mkfs.jffs2
assert_same_tree rootfs /mnt
jffs2_umount

follow $page readlink
lose_table
follow $page /restore
use_first_mtd
jffs2_mount
assert_same_tree rootfs /mnt
jffs2_umount

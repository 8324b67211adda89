# SPDX-License-Identifier: GPL-2.0-only
# One failed write crashes JFFS2 if the page has the inode of a file that is being created.
# With the patches it goes on in another block.
# variants: nandsim superand superand-nand
# needs: superand
# long: yes
# boots: 2
# shellcheck shell=dash source=tests/guest/jffs2/lib.sh disable=SC2034,SC2119

# The names are so long that a page ends inside one.
create_files() {
	local i

	for i in $(seq 10); do
		: >"$1/$(printf %0200d "$i")"
	done
}

NANDSIM_ARG=weakpages=1:0
load_flash "$VARIANT" 8
make_files files 1 100
write_image files
[ "$BOOT" = 1 ] || use_rebuilt_module jffs2-patched
mount_and_settle
[ "$FLASH" = nandsim ] || sim_set fail_after 1

if [ "$BOOT" = 1 ]; then
	expect_crash 'Failed to iget'
	create_files /mnt &
	sleep 100
	after_crash
fi

create_files /mnt
assert_log 'Write failed'
jffs2_umount
jffs2_mount
create_files files
assert_same_tree files /mnt

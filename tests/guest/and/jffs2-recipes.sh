# SPDX-License-Identifier: GPL-2.0-only
# JFFS2 as each tool makes it takes more than an eraseblock of writes, and mounts again.
# variants: hn29v25611a hn29w12814a
# long: hn29v25611a
# timeout: 300
# shellcheck shell=dash

# recipe 'ERASE-COMMAND' [MKFS-OPTION...]; with $SUMMARY, through sumtool
recipe() {
	local erase="$1"

	shift
	mkfs.jffs2 -e "$BLOCK" -r files -o image "$@"
	if [ -n "${SUMMARY-}" ]; then
		sumtool -e "$BLOCK" -i image -o summed "$@"
		mv summed image
	fi
	assert eval "$erase"
	assert nandwrite -q -p "$MTD" image
	jffs2_mount
	assert_same_tree files /mnt
	assert cp big /mnt
	jffs2_umount
	jffs2_mount
	assert_same big /mnt/big
	rm /mnt/big
	assert_same_tree files /mnt
	jffs2_umount
}

need_programs flash_eraseall
and_load
small_partition $((PAGE == 512 ? 16 : 10))
make_files files 2 9000
random_file big $((BLOCK + 5000))

# The kernel remarks on each cleanmarker that an image has in its data area.
tell_runner allow 'jffs2: CLEANMARKER node found'
recipe "flash_erase -q $MTD 0 0"
recipe "flash_erase -q $MTD 0 0" -n -p
recipe "flash_erase -q -j $MTD 0 0"
recipe "flash_erase -q -j $MTD 0 0" -c "$PAGE"
recipe "flash_eraseall -q -j $MTD" -n
SUMMARY=yes recipe "flash_erase -q -j $MTD 0 0" -n
assert_eq "$(mtd_attr ecc_failures) $(health grown_bad)" '0 0'

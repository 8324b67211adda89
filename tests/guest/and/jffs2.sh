# SPDX-License-Identifier: GPL-2.0-only
# JFFS2, made in place and from an image over cleanmarkers, outlasts a driver reload.
# variants: hn29v25611a hn29w12814a
# newest-variants: hn29w12814a
# guests: stock newest s390x mips
# s390x-variants: hn29w12814a
# long: mips
# shellcheck shell=dash

blocks=$((PAGE == 512 ? 32 : 10))

change_and_reload() {
	random_file files/added 70000
	echo more >>files/file1
	rm files/file2 /mnt/file2
	cp files/added files/file1 /mnt
	jffs2_umount
	driver_reload
	small_partition $blocks
	jffs2_mount
	assert_same_tree files /mnt
	jffs2_umount
	assert_eq "$(mtd_attr ecc_failures) $(mtd_attr bad_blocks)" '0 0'
	assert_same "$DEVICE/table" table
	rm -r files
}

and_load
cp "$DEVICE/table" table
small_partition $blocks
make_files files 4 40000
jffs2_mount
cp files/* /mnt
change_and_reload

make_files files 4 40000
mkfs.jffs2 -n -e "$BLOCK" -r files -o image
sim_set stats 0
flash_erase -q -j "$MTD" 0 0
assert_eq "$(counter program3)" $blocks cleanmarkers
nandwrite -q -p "$MTD" image
jffs2_mount
assert_same_tree files /mnt
change_and_reload
assert_eq "$(counter programmed_twice)" 0 'pages programmed twice'
assert_no_log 'jffs2: (warning|error)|Magic bitmask|CRC failed'

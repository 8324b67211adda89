# SPDX-License-Identifier: GPL-2.0-only
# When a new file's inode, name and data share a torn page, JFFS2 can accept the name alone,
# which then gives EIO. An fsync() before the first write prevents that. A page is torn here by
# changing each subset of four bytes: in the inode, the name, the data's header and the data.
# needs: none
# long: yes
# shellcheck shell=dash source=tests/guest/jffs2/lib.sh disable=SC2119

write_at_once() {
	dd if=data of=/mnt/new conv=fsync status=none
}

sync_first() {
	dd if=/dev/null of=/mnt/new conv=fsync status=none
	dd if=data of=/mnt/new conv=notrunc,fsync status=none
}

# tear PAGE SUBSET: put the dump on the flash, up to that page
tear() {
	local subset="$2" offset

	head -c $((($1 + 1) * WRITE_SIZE)) dump >torn
	for offset in 36 100 148 190; do
		[ $((subset & 1)) = 0 ] ||
			printf X | dd of=torn bs=1 seek=$(($1 * WRITE_SIZE + offset)) conv=notrunc status=none
		subset=$((subset >> 1))
	done
	erase_flash
	assert nandwrite -q "$MTD" torn
}

# count_broken_names WRITER PAGE...: the pages that it writes, after the image's page 0
count_broken_names() {
	local page subset

	write_image files
	mount_and_settle -o compr=none
	$1
	jffs2_umount
	assert dd if="$MTD" of=dump bs="$ERASE_SIZE" count=1 status=none
	shift
	broken=0
	for page; do
		for subset in $(seq 15); do
			tear "$page" "$subset"
			jffs2_mount -o ro
			ls -l /mnt >listing 2>&1 || true
			! grep -q Input/output listing || broken=$((broken + 1))
			jffs2_umount
		done
	done
}

load_flash nandsim 6
make_files files 1 100
printf %0200d 0 >data

count_broken_names write_at_once 1
assert_ge "$broken" 1 'broken names'
note "$broken of 15 torn pages leave a broken name"
count_broken_names sync_first 1 2
assert_eq "$broken" 0 'broken names after an early fsync()'

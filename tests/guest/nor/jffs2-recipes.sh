# SPDX-License-Identifier: GPL-2.0-only
# JFFS2 works however its image was made and its flash erased, boot sectors included.
# variants: hy29lv320b upd29f032202alb+x8
# long: upd29f032202alb+x8
# shellcheck shell=dash

# Writes more than an eraseblock, and mounts again.
use_and_remount() {
	echo "$1"
	jffs2_mount
	[ $# -lt 2 ] || assert_same_tree "$2" /mnt
	cp big /mnt
	jffs2_umount
	jffs2_mount
	assert_same big /mnt/big
	[ $# -lt 2 ] || assert_same "$2/file1" /mnt/file1
	jffs2_umount
}

# from_image WHAT [OPTION OF flash_erase]
from_image() {
	assert flash_erase -q ${2:+"$2"} "$MTD" 0 0
	assert flashcp image "$MTD"
	use_and_remount "$1" files
}

need_programs flash_eraseall
nor_load "$VARIANT"
make_partition files 0 $((8 * SECTOR))
make_files files 2 3000
random_file big $((SECTOR + 3000))

# Not -n: with summaries on, JFFS2 itself then hits a BUG() on any NOR flash.
for options in "" -p "-c 16" "-c 2048"; do
	# shellcheck disable=SC2086
	assert mkfs.jffs2 -r files -e "$ERASE_SIZE" -m none $options -o image
	from_image "mkfs.jffs2 $options"
done
assert mkfs.jffs2 -r files -e "$ERASE_SIZE" -m none -o plain
assert sumtool -e "$ERASE_SIZE" -i plain -o image
from_image sumtool -j

assert flash_erase -q -j "$MTD" 0 0
use_and_remount "flash_erase -j"
assert flash_eraseall -q -j "$MTD"
use_and_remount "flash_eraseall -j"
assert_no_log 'jffs2: .*(CRC|Magic|error|fail)'

# SPDX-License-Identifier: GPL-2.0-only
# In NAND mode JFFS2 works however the tools made it, through more than a block of writes.
# shellcheck shell=dash

need_programs flash_eraseall
load_chip timing=none nand_mode=1 erase_size=32768
make_partition jffs2 0 $((12 * ERASE_SIZE))
random_file more $((ERASE_SIZE + 5000))

# recipe ERASE-COMMAND [MKFS-OPTION...]: the option "sum" also runs sumtool, and "none" makes no image
recipe() {
	local erase="$1"

	shift
	rm -rf root
	make_files root 2 3000
	$erase
	case ${1-} in
	none) rm root/* ;;
	sum)
		mkfs.jffs2 -r root -e "$ERASE_SIZE" -o plain
		assert sumtool -e "$ERASE_SIZE" -i plain -o image
		;;
	*) assert mkfs.jffs2 "$@" -r root -e "$ERASE_SIZE" -o image ;;
	esac
	[ "${1-}" = none ] || assert nandwrite -q -p "$MTD" image
	jffs2_mount
	cp more /mnt
	cp more root
	jffs2_umount
	jffs2_mount
	assert_same_tree root /mnt
	jffs2_umount
}

for erase in "flash_erase -q $MTD 0 0" "flash_erase -q -j $MTD 0 0" "flash_eraseall -q -j $MTD"; do
	recipe "$erase"
	recipe "$erase" none
	recipe "$erase" -n
done
for erase in "flash_erase -q $MTD 0 0" "flash_erase -q -j $MTD 0 0"; do
	recipe "$erase" -p
	recipe "$erase" -c 2048
	recipe "$erase" sum
done
assert_no_log 'not erased|cannot store OOB|jffs2: (error|warning)'

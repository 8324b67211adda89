# SPDX-License-Identifier: GPL-2.0-only
# For measure.sh: a MiB as programs read it, in small pieces and through file systems.
# shellcheck shell=dash

FILE_BYTES=$((1024 * 1024))
PARTITION_BYTES=$((8 * 1024 * 1024))

# use_partition: of the chip that is loaded, unless that has no more
use_partition() {
	[ "$MTD_SIZE" = "$PARTITION_BYTES" ] || make_partition bench 0 "$PARTITION_BYTES"
	random_file file "$FILE_BYTES"
}

# time_file NAME COMMAND...
time_file() {
	local name="$1"

	shift
	stopwatch "$@" >/dev/null
	report "$name" "bytes=$FILE_BYTES" "$RESULT"
}

measure_small_reads() {
	use_partition
	job erase "$MTD_NUM" 0 "$FILE_BYTES" "$ERASE_SIZE"
	dd if=file "of=$MTD" "bs=$ERASE_SIZE" status=none
	set_timing typical
	time_file dd dd "if=$MTD" bs=512 count=$((FILE_BYTES / 512)) status=none

	modprobe mtdblock
	time_file mtdblock dd "if=/dev/mtdblock$MTD_NUM" bs=64k count=$((FILE_BYTES / 65536)) status=none
	set_timing none
	head -c "$FILE_BYTES" "/dev/mtdblock$MTD_NUM" >copy
	assert_same file copy
	# The MIPS guest has it built in.
	[ ! -e /sys/module/mtdblock/initstate ] || rmmod mtdblock
}

# measure_file_system MOUNT UNMOUNT: it is mounted and empty
measure_file_system() {
	cp file /mnt/file
	"$2"
	set_timing typical
	stopwatch "$1"
	report mount "$RESULT"

	# Straight after a mount, before JFFS2's own thread has checked the file.
	"$2"
	"$1"
	time_file read cat /mnt/file
	set_timing none
	assert_same file /mnt/file
	"$2"
}

measure_ubifs() {
	use_partition
	ubifs_create -o compr=none
	measure_file_system ubifs_mount ubifs_umount
}

measure_jffs2() {
	use_partition
	# On superAND, shown as NOR, the kernel writes longer cleanmarkers than the tool does.
	if [ "$SIMULATOR" = superandsim ]; then
		flash_erase -q "$MTD" 0 0
	else
		flash_erase -q -j "$MTD" 0 0
	fi
	jffs2_mount -o compr=none
	sleep 5
	measure_file_system jffs2_mount jffs2_umount
}

setup_small() {
	load_chip 327
	measure_small_reads
}

setup_ubifs() {
	load_chip 327
	measure_ubifs
}

setup_jffs2() {
	load_chip 327
	measure_jffs2
}

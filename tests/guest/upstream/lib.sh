# SPDX-License-Identifier: GPL-2.0-only
# For other people's tests. A variant is a chip of common/lib.sh, with +ubifs or +jffs2 after it.
# CONTROL=yes puts the kernel's nandsim or mtdram in the chip's place.
# shellcheck shell=dash source=tests/guest/common/lib.sh disable=SC2119,SC2120

FS=${VARIANT#*+}
VARIANT=${VARIANT%+*}
. /src/tests/guest/common/lib.sh
export TEST_FILE_SYSTEM_MOUNT_DIR=/mnt TEST_FILE_SYSTEM_TYPE="$FS"

# load_control BLOCKS: with the chip's sizes of page and eraseblock. Where it has large pages,
# nandsim's eraseblock is 128 KiB.
load_control() {
	case $VARIANT in
	and-2die) assert modprobe nandsim id_bytes=0x20,0x73 "parts=$1" ;;
	and | superand-nand) assert modprobe nandsim id_bytes=0x20,0xf1,0,0x15 "parts=$1" ;;
	*) assert modprobe mtdram total_size=$(($1 * BLOCK / 1024)) erase_size=$((BLOCK / 1024)) ;;
	esac
	use_mtd_number 0
}

# use_blocks COUNT: load the chip, and use a partition of so many eraseblocks
use_blocks() {
	if [ "${CONTROL-}" = yes ]; then
		load_control "$1"
	else
		chip_load
		add_partition upstream 0 "$1"
	fi
}

# UBI keeps 2 % of the whole chip for bad blocks, which a small partition does not have.
ubi_create() {
	assert ubiformat -q -y "$MTD"
	ubi_attach --max-beb-per1024 1
}

# A small $FS on /mnt, which the tests soon fill
fs_create() {
	if [ "$FS" = jffs2 ]; then
		use_blocks "${BLOCKS:-$((10 + 524288 / BLOCK))}"
		assert flash_erase -q "$MTD" 0 0
		# Without a reserve, a full JFFS2 can refuse to delete a file, on nandsim too.
		jffs2_mount -o rp_size=$((2 * BLOCK / 1024))
	else
		use_blocks "${BLOCKS:-$((20 + 655360 / BLOCK))}"
		ubi_create
		assert ubimkvol /dev/ubi0 -N data -m >/dev/null
		ubifs_mount
	fi
}

# run PROGRAM [ARGUMENT...]: on JFFS2, without root's right to use the reserve
run() {
	local program="$1" status=0

	need_programs "$program"
	if [ "$FS" = jffs2 ]; then
		need_programs capsh
		shift
		set -- capsh --drop=cap_sys_resource "--shell=/bin/$program" -- "$@"
	fi
	# Most of them seed their random numbers with their process ID.
	echo $((${SEED:-1} + 999)) >/proc/sys/kernel/ns_last_pid
	"$@" >output 2>&1 || status=$?
	[ "$status" -ne 0 ] || return 0
	tail -n 20 output
	fail "$program ended with status $status"
}

# Most of these tests pass when a file system has only logged the damage.
assert_no_damage() {
	assert_no_log 'UBIFS (error|warning)|ubi0.*(ubi_io_|read-only|bit-flip|torture|CRC)'
	assert_no_log 'jffs2: .*([Ee]rror|CRC|[Ff]ailed|Magic bitmask)'
	assert_eq "$(mtd_attr ecc_failures)" 0 "ECC failures"
	assert_eq "$(mtd_attr bad_blocks)" 0 "bad blocks"
	[ "${CONTROL-}" = yes ] || assert_nothing_retired
}

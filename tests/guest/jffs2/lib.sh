# SPDX-License-Identifier: GPL-2.0-only
# For the tests of JFFS2's own faults, which Documentation/jffs2.md lists.
# mtdram and nandsim are the controls: they use none of this project's code.
# shellcheck shell=dash disable=SC2034,SC2119

# load_flash FLASH BLOCKS [KIB]: use a blank partition. KIB is superAND's eraseblock size.
load_flash() {
	local superand="superandsim part=hn29a128a0a erase_size=$((${3:-32} * 1024))" chip=

	FLASH=$1 BLOCKS=$2
	case $FLASH in
	mtdram) modprobe mtdram "total_size=$((BLOCKS * 64))" erase_size=64 ;;
	nandsim) modprobe nandsim id_bytes=0x20,0x73 "parts=$BLOCKS" "${NANDSIM_ARG:-dbg=0}" ;;
	hn29*) chip="andsim part=$FLASH" ;;
	nor) chip='nor29sim part=hy29lv320t' ;;
	superand) chip=$superand ;;
	superand-*) chip="$superand ${FLASH#*-}_mode=1" ;;
	*) fail "there is no flash '$FLASH'" ;;
	esac
	if [ -n "$chip" ]; then
		# shellcheck disable=SC2086
		sim_load $chip timing=none
		use_partition
	else
		use_mtd_number 0
	fi
	erase_flash
}

use_partition() {
	make_partition files 0 $((BLOCKS * ERASE_SIZE))
}

erase_flash() {
	assert flash_erase -q "$MTD" 0 0
}

# write_image DIRECTORY: for flash with pages
write_image() {
	local cleanmarker=-n

	[ "$FLASH" != superand ] || cleanmarker=-c2048
	assert mkfs.jffs2 -r "$1" -e "$ERASE_SIZE" -m none "$cleanmarker" -o image
	erase_flash
	assert nandwrite -q -p "$MTD" image
}

# Wait, too, until JFFS2 has erased the empty blocks.
mount_and_settle() {
	jffs2_mount "$@"
	sleep $((BLOCKS / 8 + 1))
}

# expect_crash REGEX: the log line that names the cause. End the boot with after_crash.
expect_crash() {
	CRASH=$1
	expect_warning 'kernel BUG at fs/jffs2|Oops|BUG: kernel NULL'
}

# A crashed JFFS2 cannot be unmounted.
after_crash() {
	assert_log "$CRASH"
	echo b >/proc/sysrq-trigger
}

# Has the chip, since its count of operations was $1, done enough to rewrite $MTD twice?
is_rewritten_twice() {
	local unit=$((WRITE_SIZE > 1 ? WRITE_SIZE : 2))

	[ $(($(sim_get ops) - $1)) -gt $((4 * MTD_SIZE / unit)) ]
}

# fill BYTES: append to /mnt/full in writes of that size. False if one does not return.
fill() {
	local before='' written since

	dd if=/dev/zero of=/mnt/full bs="$1" 2>dd.log &
	while written=$(grep wchar "/proc/$!/io" 2>/dev/null) && kill -0 $! 2>/dev/null; do
		[ "$written" = "$before" ] || since=$(sim_get ops)
		before=$written
		if is_rewritten_twice "$since"; then
			kill $!
			wait
			return 1
		fi
		sleep 0.3
	done
	wait
	assert_match "$(cat dd.log)" 'No space left'
}

# False if the background thread goes on collecting garbage.
becomes_idle() {
	local since before=''

	since=$(sim_get ops)
	while [ "$(sim_get ops)" != "$before" ]; do
		! is_rewritten_twice "$since" || return 1
		before=$(sim_get ops)
		sleep 10
	done
}

# fill_ends BYTES...: for each size, a new JFFS2 fills up, becomes idle and can be emptied
fill_ends() {
	local size

	for size; do
		erase_flash
		mount_and_settle -o compr=none
		assert fill "$size"
		assert becomes_idle
		assert rm /mnt/full
		assert dd if=/dev/zero of=/mnt/next bs=4096 count=1 status=none
		jffs2_umount
	done
}

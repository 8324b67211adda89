# SPDX-License-Identifier: GPL-2.0-only
# What UBI and UBIFS do with each error of the drivers. No error costs a synced file.
# variants: and superand superand-nand nor
# long: yes
# timeout: 300
# shellcheck shell=dash source=tests/guest/stack/errors.inc disable=SC2031,SC2119
. /src/tests/guest/stack/errors.inc

UBI=/sys/class/ubi/ubi0

write_new() {
	dd if=new of=/mnt/new conv=fsync
}

ubi_state() {
	if [ "$(cat $UBI/ro_mode)" = 1 ]; then echo read-only; else echo writable; fi
	new_marks
	! kernel_log | grep -q 'scrubbed PEB\|fixable bit-flip' || echo scrubbed
}

meet_read() {
	ubifs_mount
	assert test -e /mnt/old
	sync
	sleep 3
	start_fault read "$1"
	result=$(outcome cmp old /mnt/old)
	end_fault
	sleep 1
	logged_error 'ubi_io_read.* error'
	echo "$result"
	outcome cmp old /mnt/old
}

meet_program() {
	ubifs_mount
	assert write_new 2>/dev/null
	sleep 1
	start_fault program "$1"
	result=$(outcome write_new)
	sleep 1
	end_fault
	logged_error 'ubi_io_write.* error'
	echo "$result"
	outcome write_new
}

# UBI erases a block without a header in the background, once it is attached.
meet_erase() {
	assert flash_erase -q "$MTD" $((MTD_SIZE - BLOCK)) 1
	start_fault erase "$1"
	ubi_attach
	sleep 70
	end_fault
	sleep 70
	logged_error 'do_sync_erase.* error'
	if mount -t ubifs ubi0:data /mnt 2>/dev/null; then
		outcome cmp old /mnt/old
		outcome write_new
	else
		assert mount -t ubifs -o ro ubi0:data /mnt
		outcome cmp old /mnt/old
		echo fails
	fi
}

# fail_erase_at_attach BLOCK: counted from the end, or the next one that is not marked bad
fail_erase_at_attach() {
	local offset=$((MTD_SIZE - $1 * BLOCK))

	while [ "$(mtd-page "$MTD" is-bad "$offset")" = 1 ]; do
		offset=$((offset - BLOCK))
	done
	assert flash_erase -q "$MTD" "$offset" 1
	sim_set fail_next 1
	ubi_attach
	sleep 10
}

meet_mark() {
	cut_a_mark fail_erase_at_attach
	logged_error 'cannot mark PEB .* error'
}

meet() {
	assert ubiformat -q -y -f image "$MTD"
	# The first attach resizes the volume.
	ubi_attach
	sleep 1
	ubi_detach
	"meet_$1" "$2"
	ubi_state
	release_flash

	ubifs_mount
	[ "$2" = damage ] || assert_same old /mnt/old
	assert write_new 2>/dev/null
	ubifs_umount
}

prepare $((BLOCK < 131072 ? 26 : 32))
mkdir files
cp old files
ubi_image files image >/dev/null

# The error, the call that met it, the next call once the fault is over, and UBI's state.
# No call meets an erase, so there the two calls are a read and a write.
check_rows meet <<END
and		read	flips		none		passes	passes	writable scrubbed
and,superand	read	damage		EBADMSG		fails	fails	writable
and		read	dead		ENODEV		fails	passes	writable
superand	read	dead		EIO		fails	passes	writable
and		program	once		none		passes	passes	writable
superand,nor	program	once		EREMOTEIO	fails	fails	read-only
all		program	sag		EREMOTEIO	fails	fails	read-only
all		program	dead		ENODEV		fails	fails	read-only
all		program	stuck		ETIMEDOUT	fails	fails	read-only
superand,nor	program	locked		EROFS		fails	fails	read-only
and		erase	once		none		passes	passes	writable
superand,nor	erase	once		EIO		passes	passes	writable
and		erase	sag		EBUSY		passes	passes	writable
superand,nor	erase	sag		EIO		passes	fails	read-only
all		erase	dead		ENODEV		passes	fails	read-only
and		erase	stuck		ETIMEDOUT	passes	passes	writable
superand,nor	erase	locked		EROFS		passes	fails	read-only
and		program	no-spare	EIO		passes	passes	writable marked
and		erase	no-spare	EIO		passes	passes	writable marked
and		mark	dead		ENODEV				read-only
END
finish

# SPDX-License-Identifier: GPL-2.0-only
# What JFFS2 does with each error of the drivers. errors-jffs2-fsync.sh has the rest.
# variants: and superand superand-nand nor
# long: yes
# timeout: 300
# shellcheck shell=dash source=tests/guest/stack/errors.inc disable=SC2031,SC2119
. /src/tests/guest/stack/errors.inc

write_new() {
	dd if=new of=/mnt/new conv=fsync
}

free_blocks() {
	df -k /mnt | awk -v size=$((BLOCK / 1024)) 'NR == 2 { print int($4 / size) }'
}

meet_read() {
	jffs2_mount
	assert test -e /mnt/old
	sleep 3
	start_fault read "$1"
	result=$(outcome cmp old /mnt/old)
	end_fault
	logged_error 'Error reading node from [0-9a-fx]+:'
	echo "$result"
	outcome cmp old /mnt/old
}

meet_program() {
	jffs2_mount
	sleep 3
	start_fault program "$1"
	result=$(outcome write_new)
	end_fault
	logged_error 'Write failed with|failed. returned'
	echo "$result"
	outcome write_new
}

# JFFS2 erases the blocks that have no cleanmarker after the mount, and here that is all but one.
meet_erase() {
	start_fault erase "$1"
	jffs2_mount
	sleep 70
	end_fault
	sleep 70
	logged_error 'failed immediately: errno'
	! kernel_log | grep -q 'Is the sector locked' || echo locked
	case $(free_blocks) in
	"$ALL_FREE") echo all ;;
	$((ALL_FREE - 1))) echo one-less ;;
	*) echo fewer ;;
	esac
	outcome write_new
}

# fail_erase_at_mount BLOCK: the only one without a cleanmarker
fail_erase_at_mount() {
	assert flash_erase -q "$MTD" $(($1 * BLOCK)) 1
	sim_set fail_next 1
	jffs2_mount
	sleep 10
}

meet_mark() {
	jffs2_mount
	sleep 10
	jffs2_umount
	cut_a_mark fail_erase_at_mount
	assert_eq "$(kernel_log | grep -c 'marking eraseblock')" 2 "tries to mark a block"
	outcome write_new
}

meet() {
	flash_erase -q "$MTD" 0 0 2>/dev/null
	assert dd if=image of="$MTD" bs=16k conv=sync status=none
	"meet_$1" "$2"
	jffs2_umount
	new_marks

	jffs2_mount
	[ "$2" = damage ] || assert_same old /mnt/old
	assert write_new 2>/dev/null
	jffs2_umount
}

prepare 12
mkdir files
cp old files
set -- --no-cleanmarkers
[ "$VARIANT" != superand ] || set -- --cleanmarker=2048
assert mkfs.jffs2 --root files --eraseblock "$BLOCK" --pad=16384 "$@" --output image
assert flash_erase -q "$MTD" 0 0
assert dd if=image of="$MTD" bs=16k conv=sync status=none
jffs2_mount
sleep 3
ALL_FREE=$(free_blocks)
jffs2_umount

# The error, the call that met it, and the next call once the fault is over. No call meets an
# erase, so there the middle column is the number of eraseblocks that JFFS2 still uses.
check_rows meet <<END
and		read	flips		none		passes		passes
and,superand	read	damage		none		fails		fails
and		read	dead		ENODEV		fails		passes
superand	read	dead		EIO		fails		passes
superand,nor	program	once		EREMOTEIO	passes		passes
nor		program	sag		EREMOTEIO	fails		passes
nor		program	dead		ENODEV		fails		passes
nor		program	stuck		ETIMEDOUT	passes		passes
nor		program	locked		EROFS		fails		passes
superand-nand	erase	once		EIO		all		passes
superand-nor,nor erase	once		EIO		one-less	passes
and		erase	sag		EBUSY		one-less	passes
superand,nor	erase	sag		EIO		fewer		fails
all		erase	dead		ENODEV		fewer		fails
and		erase	stuck		ETIMEDOUT	one-less	passes
superand,nor	erase	locked		none locked	fewer		fails
and		program	no-spare	EIO		passes		passes
and		erase	no-spare	EIO		one-less	passes	marked
and		mark	dead						passes
END
finish

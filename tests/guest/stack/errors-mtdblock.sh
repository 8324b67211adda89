# SPDX-License-Identifier: GPL-2.0-only
# What mtdblock does with each error of the drivers. To change a part of an eraseblock it reads,
# erases and writes all of it, so an error can cost data that nobody meant to change.
# variants: and superand-nand nor
# long: and nor
# shellcheck shell=dash source=tests/guest/stack/errors.inc disable=SC2031,SC2119
. /src/tests/guest/stack/errors.inc

read_old() {
	dd if="$DISK" bs=4096 count=3 iflag=direct status=none | head -c "$(wc -c <old)" | cmp - old
}

write_new() {
	dd if=new of="$DISK" bs=4096 seek=4 conv=notrunc,fsync
}

# The erase comes first.
start_program_fault() {
	case $FAMILY:$1 in
	and:no-spare) wear_out_spares && sim_set fail "0 $((AREA / 2048)) program" ;;
	superand:once) sim_set fail_after $((BLOCK / 2048 + 1)) ;;
	*) start_fault program "$1" ;;
	esac
}

meet() {
	assert flash_erase -q "$MTD" 0 1
	assert dd if=old of="$MTD" bs=16k conv=sync status=none
	# An open device keeps its copy of the eraseblock.
	exec 3<"$DISK"
	case $1 in
	program) start_program_fault "$2" ;;
	*) start_fault "$1" "$2" ;;
	esac
	if [ "$1" = read ]; then outcome read_old; else outcome write_new; fi
	end_fault
	exec 3<&-
	if [ "$1" != read ]; then
		dd if="$DISK" bs=4096 skip=4 count=1 iflag=direct 2>/dev/null |
			head -c "$(wc -c <new)" >stored
		if cmp -s stored new; then echo written; else echo dropped; fi
	fi
	if read_old >/dev/null 2>&1; then echo kept; else echo lost; fi
	assert_eq "$(mtd_attr bad_blocks)" 0 "bad blocks"
}

prepare 1
assert modprobe mtdblock
DISK=/dev/mtdblock$MTD_NUM

# The call that met the error. Then, once the device has been closed, the new data and the old.
check_rows meet <<END
and		read	flips		passes			kept
and,superand	read	damage		fails			lost
and,superand	read	dead		fails			kept
superand,nor	program	once		fails	written		kept
all		program	dead		fails	written		kept
superand	erase	once		fails	dropped		lost
nor		erase	once		fails	dropped		(kept|lost)
and		erase	sag		fails	written		kept
all		erase	dead		fails	written		kept
and,nor		erase	stuck		fails	written		kept
superand,nor	erase	locked		fails	written		kept
and		program	no-spare	fails	dropped		lost
END
finish

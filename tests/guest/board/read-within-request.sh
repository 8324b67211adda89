# SPDX-License-Identifier: GPL-2.0-only
# A reader gets the chip in the middle of a step that has several operations: AND's scan of the
# pool, and superAND's erase and program after a power cut. The trace shows the order.
# variants: and superand
# shellcheck shell=dash

tracing=/sys/kernel/tracing

# record GROUP COMMAND...: trace the command, while another program keeps reading
record() {
	local events="$tracing/events/$1/enable"

	shift
	sim_set timing typical
	dd if="$MTD" of=/dev/null bs=2048 count=480 status=none &
	echo >$tracing/trace
	echo 1 >"$events"
	"$@"
	echo 0 >"$events"
	wait $! || fail 'the reader failed'
	grep -v '^#' $tracing/trace >trace
}

refused_restore() {
	assert_fails cp saved "$DEVICE/restore"
}

write_one_sector() {
	assert dd if=data of="$MTD" bs=2048 seek=$((AREA / 2048)) status=none
}

[ -e $tracing/trace ] || assert mount -t tracefs none $tracing
chip_load_plain
if [ "$VARIANT" = and ]; then
	cp "$DEVICE/table" saved
	record hitachi_and refused_restore
	turns=$(awk '{ sub(/-.*/, "", $1); print $1 }' trace | uniq | grep -c '^dd$')
	assert_ge "$turns" 10 'turns of the reader'
else
	random_file data 2048
	sim_set spoil 1000
	dd if="$MTD" of=/dev/null bs=2048 skip=1000 count=1 status=none
	record superand write_one_sector
	sed -n '/superand_erase/,/superand_program/p' trace >between
	assert grep -q superand_program between
	assert grep -q "^ *dd-$! " between
fi

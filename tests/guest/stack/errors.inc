# SPDX-License-Identifier: GPL-2.0-only
# For the tests that hold the table in Documentation/errors.md. Each has a table of its own:
# a row names drivers, an operation and a fault, and then a pattern for what must follow.
# shellcheck shell=dash source=tests/guest/common/lib.sh disable=SC2119,SC2120
. /src/tests/guest/common/lib.sh

MARK=ThisIsTheOldData

# prepare BLOCKS: the chip, a partition, and the file "old", whose middle can be found on the flash
prepare() {
	chip_load_plain
	add_partition errors 0 "$1"
	random_file half 6000
	{ cat half && printf '\0%s\0' $MARK && cat half; } >old
	random_file new 3000
	sim_set cut_mode clean
	# A chip that loses power or sticks is found in the middle of a command.
	[ "$FAMILY" != superand ] || allow_breach dse-low-outside-standby
	# UBI prints a stack trace and a dump with each error, and the serial port is slow.
	level=$(cut -f1 /proc/sys/kernel/printk)
	[ "$level" -ge 8 ] || echo 3 >/proc/sys/kernel/printk
	echo 1 >/proc/sys/kernel/panic_on_warn
}

finish() {
	echo 0 >/proc/sys/kernel/panic_on_warn
	echo "$level" >/proc/sys/kernel/printk
	assert_eq "$(sim_get rules | grep -v dse-low-outside-standby)" '' "the rules breached"
	[ ! -e wrong ] || fail "$(cat wrong)"
}

# The sector of 2 KiB in which $MARK is
marked_sector() {
	local offset

	offset=$(strings -n 16 -t d "$MTD" | awk -v mark=$MARK '$2 == mark { print $1; exit }')
	[ -n "$offset" ] || fail "the mark is not on the flash"
	echo $(((AREA + offset + 8) / 2048))
}

# flip_bits COUNT: in that sector
flip_bits() {
	sim_set flip "0 $(marked_sector) $(seq -s ' ' 8000 $((8000 + $1 - 1)))"
}

# shellcheck source=/dev/null disable=SC2030
wear_out_spares() {
	(VARIANT=hn29v25611a && . /src/tests/guest/and/lib.sh && pool 0) |
		awk '$2 == 65535 { print 0, $1 }' >"$SIM/fail"
}

# start_fault read|program|erase FAULT: the chip's next operation must be of that kind
start_fault() {
	case $FAMILY:$1:$2 in
	and:read:flips) flip_bits 7 ;;
	and:read:damage) flip_bits 64 ;;
	superand:read:damage) sim_set spoil "$(marked_sector)" ;;
	*:read:dead) sim_set dead_bus ff ;;
	and:*:once) sim_set fail_next 1 ;;
	and:*:no-spare) wear_out_spares && sim_set fail_next 1 ;;
	and:*:sag) sim_set fail_next '1 once repeat' ;;
	superand:*:once) sim_set fail_after 1 ;;
	superand:*:sag) sim_set sag 1 ;;
	superand:*:locked) sim_set wp_jumper 1 ;;
	nor:*:once) sim_set "fail_$1" 1 ;;
	nor:*:sag) sim_set fail_again 1 && sim_set "fail_$1" 1 ;;
	nor:*:locked) lock_partition ;;
	*:dead) sim_set cut_on "$1" && sim_set cut_after 1 ;;
	*:stuck) sim_set stuck 1 ;;
	*) fail "there is no fault '$2' in a $1 of $FAMILY" ;;
	esac
}

lock_partition() {
	local offset

	for offset in $(seq "$AREA" "$BLOCK" $((AREA + MTD_SIZE - 1))); do
		sim_set protected "$offset"
	done
}

end_fault() {
	case $FAMILY in
	and) sim_set fail_next 0 && sim_set fail clear ;;
	superand) sim_set sag 0 && sim_set wp_jumper 0 ;;
	nor)
		sim_set fail_again 0 && sim_set fail_program 0 && sim_set fail_erase 0
		sim_set protected none
		;;
	esac
	sim_set stuck 0
	sim_set dead_bus off
	sim_set power 1
}

# cut_a_mark FUNCTION: it takes a block, whose erase fails on AND, and returns once that block is
# marked bad. The first call counts the programs, and the second loses power in the table's.
cut_a_mark() {
	local programs

	sim_set stats 0
	"$1" 3
	release_flash
	programs=$(awk '/^program[1-4] / { sum += $2 } END { print sum }' "$SIM/stats")
	BAD_BEFORE=$(mtd_attr bad_blocks)
	sim_set cut_on program
	sim_set cut_after $((programs - 1))
	"$1" 4
	assert_eq "$(sim_get power)" 0 power
	end_fault
}

# Prints "marked" if the row has cost a block.
new_marks() {
	[ "$(mtd_attr bad_blocks)" = "$BAD_BEFORE" ] || echo marked
}

# logged_error REGEX: the name of the first error number that follows it in the kernel's log
logged_error() {
	case $(kernel_log | grep -oE -m 1 "($1) ?-[0-9]+" | sed 's/.*-//') in
	'') echo none ;;
	5) echo EIO ;;
	16) echo EBUSY ;;
	19) echo ENODEV ;;
	30) echo EROFS ;;
	74) echo EBADMSG ;;
	110) echo ETIMEDOUT ;;
	121) echo EREMOTEIO ;;
	*) echo unknown ;;
	esac
}

# outcome COMMAND...
outcome() {
	if "$@" >/dev/null 2>&1; then echo passes; else echo fails; fi
}

# check_rows FUNCTION <TABLE: it takes the operation and the fault, and prints what followed.
# ROWS is a pattern for the rows to run, such as "erase *".
check_rows() {
	local drivers operation fault expected seen

	while read -r drivers operation fault expected; do
		case ,$drivers, in *,"$FAMILY",* | *,"$FAMILY-$(mtd_attr type)",* | ,all,) ;; *) continue ;; esac
		# shellcheck disable=SC2254
		case "$operation $fault" in ${ROWS:-*}) ;; *) continue ;; esac
		log_clear
		BAD_BEFORE=$(mtd_attr bad_blocks)
		"$1" "$operation" "$fault" </dev/null >seen
		seen=$(xargs <seen)
		expected=$(echo "$expected" | xargs)
		echo "$seen" | grep -qxE "$expected" ||
			echo "$operation, $fault: saw '$seen', expected '$expected';" | tee -a wrong
	done
}

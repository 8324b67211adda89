# SPDX-License-Identifier: GPL-2.0-only
# Each sector of a block is erased once: a JFFS2 summary first, and otherwise from the front.
# A panic keeps that order.
# variants: x8 x16-polled-nand
# needs: superand erase-drill
# shellcheck shell=dash

load_chip timing=none erase_size=$((4 * SECTOR))
tracing=/sys/kernel/debug/tracing
blank_file blank $((2 * ERASE_SIZE))
blank_file blank_sector "$SECTOR"
printf 'UBI#' >ubi
printf '\205\030\205\002' >little_endian
printf '\002\205\030\205' >big_endian
printf 'data' >other

# fill BLOCK START-FILE END-FILE
fill() {
	random_file middle $((ERASE_SIZE - 8))
	cat "$2" middle "$3" >block
	put block "$SIM/array" $(($1 * ERASE_SIZE))
}

# assert_order SECTORS COMMAND...
assert_order() {
	local expected="$1" sectors='' offset

	shift
	echo >$tracing/trace
	echo 1 >$tracing/events/superand/superand_erase/enable
	assert "$@"
	echo 0 >$tracing/events/superand/superand_erase/enable
	# shellcheck disable=SC2013
	for offset in $(sed -n 's/.* offset=\([^ ]*\) .*/\1/p' $tracing/trace); do
		sectors="$sectors $((offset / SECTOR))"
	done
	assert_eq "${sectors# }" "$expected" 'the order of the sectors'
	assert_holds "$SIM/array" 0 blank
}

for magic in little_endian big_endian; do
	fill 0 other $magic
	assert_order '3 0 1 2' erase 0
	fill 0 other $magic
	assert_order '3 0 1 2' drill_erase 0 1
	fill 0 ubi $magic
	assert_order '0 1 2 3' erase 0
done

fill 0 other other
fill 1 other little_endian
assert_order '0 1 2 3 7 4 5 6' erase 0 2

fill 0 other other
fill 1 ubi other
sim_set spoil 3
sim_set spoil 7
assert_order '3 0 1 2 4 5 6 7' erase 0 2
assert_eq "$(mtd_attr ecc_failures)" 0 'ECC failures'

# What an earlier read has seen counts only if it was sound, and only until the next write.
fill 0 other little_endian
assert_holds "$MTD" 0 block
assert_order '3 0 1 2' erase 0
assert_holds "$MTD" $((ERASE_SIZE - SECTOR)) blank_sector
put block "$MTD" 0
assert_order '3 0 1 2' erase 0
sim_set spoil 3
slice "$MTD" 0 "$ERASE_SIZE" >/dev/null
assert_order '3 0 1 2' erase 0

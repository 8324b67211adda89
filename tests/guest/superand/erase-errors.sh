# SPDX-License-Identifier: GPL-2.0-only
# An erase blames a block only if the chip failed it, and the tools stop at an error.
# variants: x8 x16-polled-nand
# needs: superand erase-drill
# shellcheck shell=dash

EIO=-5 ENODEV=-19 EROFS=-30 ETIMEDOUT=-110

# assert_result CONTROL ON OFF RESULT
assert_result() {
	sim_set "$1" "$2"
	assert_eq "$(drill_erase "$ERASE_SIZE" "$in_panic")" "$4" "the result with $1 at $2"
	sim_set "$1" "$3"
	erase "$ERASE_SIZE"
}

load_chip erase_size=$((8 * SECTOR))
stay_awake
for in_panic in 0 1; do
	assert_result fail_after 2 0 "$EIO $ERASE_SIZE"
	assert_result dead_bus ff off "$ENODEV unknown"
	assert_result dead_bus 00 off "$ETIMEDOUT unknown"
	assert_result stuck 1 0 "$ETIMEDOUT unknown"
	assert_result wp_jumper 1 0 "$EROFS unknown"
done

# A panic does not wait for the supply.
sim_set sag 1
sim_set ops 0
for _ in 1 2; do
	assert_eq "$(drill_erase 0 1)" "$EIO 0" 'the result of a sag in a panic'
done
assert_eq "$(sim_get ops)" 2 'erases begun'
sim_set sag 0
erase 0

# The bus dies during mtdblock's erase. Only mtdblock still has the rest of that eraseblock.
modprobe mtdblock
preload data "$ERASE_SIZE"
random_file new 4096
put new data 0
exec 3<"/dev/mtdblock$MTD_NUM"
sim_set cut_mode clean
sim_set cut_after 4
assert_fails dd if=new "of=/dev/mtdblock$MTD_NUM" bs=4096 conv=fsync status=none
sim_set power 1
assert dd if=new "of=/dev/mtdblock$MTD_NUM" bs=4096 conv=fsync status=none
exec 3<&-
assert_holds "$SIM/array" 0 data

# Each tool begins with the erase of one block, and then programs.
make_partition tools 0 $((8 * ERASE_SIZE))
for operation in 1 9; do
	sim_set fail_after "$operation"
	assert_fails flashcp new "$MTD"
	erase 0
	sim_set fail_after "$operation"
	assert_fails ubiformat -q -y "$MTD"
	erase 0 8
done

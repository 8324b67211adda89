# SPDX-License-Identifier: GPL-2.0-only
# No error makes nandwrite erase or move data, or mtdblock drop an eraseblock that can still be
# written. An erase names a sector only if that sector has failed, in a panic too.
# variants: hy29lv320b upd29f032204alt+pair
# long: upd29f032204alt+pair
# needs: nor erase-drill
# shellcheck shell=dash

EIO=-5 ENODEV=-19 EROFS=-30 ETIMEDOUT=-110

# assert_nandwrite_stops FAULT MESSAGE: the file is 16 bytes for the start of $MTD
assert_nandwrite_stops() {
	sim_set stats 0
	assert_fails_with "$2" nandwrite -q -p "$MTD" file
	end_faults
	assert_eq "$(counted sector_erases)" 0 "the number of erases after '$1'"
	assert_holds 16 rest
}

# drill_erase OFFSET IN-PANIC: prints the result and fail_addr
drill_erase() {
	assert modprobe erase_drill "dev=$MTD_NUM" "offset=$1" "in_panic=$2"
	cat /sys/module/erase_drill/parameters/result
	rmmod erase_drill
}

# assert_erase_gives FAULT RESULT IN-PANIC
assert_erase_gives() {
	assert put $((2 * SECTOR - 1)) 00
	start_fault "$1"
	assert_eq "$(drill_erase "$SECTOR" "$3")" "$2" "the result of an erase after '$1'"
	end_faults
}

nor_load "$VARIANT"
preload
make_partition data $((4 * SECTOR)) $((4 * SECTOR))
nor-io repeat 0x7e 16 >file

nor-io read "$MTD" 16 $((MTD_SIZE - 16)) >rest
assert_nandwrite_stops 'not erased' 'File exists'
assert_cells_unchanged

for case in 'worn:Remote I/O' 'ignored:Read-only' 'dead-00:No such device' 'dead-ff:No such device' \
	'stuck:timed out' 'locked:Read-only'; do
	assert erase 0
	nor-io read "$MTD" 16 $((MTD_SIZE - 16)) >rest
	start_fault "${case%:*}"
	assert_nandwrite_stops "${case%:*}" "${case#*:}"
done

for in_panic in 0 1; do
	assert_erase_gives worn "$EIO $SECTOR" $in_panic
	assert_erase_gives ignored "$EIO $SECTOR" $in_panic
	assert_erase_gives dead-00 "$ENODEV unknown" $in_panic
	assert_erase_gives dead-ff "$ENODEV unknown" $in_panic
	assert_erase_gives locked "$EROFS unknown" $in_panic
done
assert_erase_gives stuck "$ETIMEDOUT unknown" 0

# An erase in a panic zeroes JFFS2's summary magic too.
assert erase "$SECTOR"
assert put $((2 * SECTOR - 4)) 85188502
sim_set cut_on erase
sim_set cut_mode clean
sim_set cut_after 1
assert_eq "$(drill_erase "$SECTOR" 1)" "$ENODEV unknown" "the result of a cut erase"
sim_set power 1
assert_bytes $((2 * SECTOR - 4)) 00000000

# The chip's supply fails in mtdblock's erase. Only mtdblock still has the rest of that eraseblock.
modprobe mtdblock
nor-io read "$MTD" $((2 * SECTOR + 4096)) $((SECTOR - 4096)) >rest
exec 3<"/dev/mtdblock$MTD_NUM"
sim_set cut_mode torn
sim_set cut_after 1
dd if=/dev/zero of="/dev/mtdblock$MTD_NUM" bs=4096 count=1 seek=$((2 * SECTOR / 4096)) \
	conv=fsync status=none 2>/dev/null || true
assert_eq "$(sim_get power)" 0 "the power after mtdblock's write"
sim_set power 1
exec 3<&-
assert_holds $((2 * SECTOR + 4096)) rest

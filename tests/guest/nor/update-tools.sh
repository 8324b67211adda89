# SPDX-License-Identifier: GPL-2.0-only
# The programs that boards are updated with work, or refuse before they erase.
# variants: hy29lv320b+pins upd29f032204alt+pins
# long: upd29f032204alt+pins
# shellcheck shell=dash

# partition NAME OFFSET SIZE: prints its device
partition() {
	assert mtdpart add /dev/mtd0 "$1" $(($2)) $(($3))
	echo "/dev/mtd$(mtd_number "$1")"
}

need_programs fw_setenv fw_printenv flashrom
nor_load "$VARIANT"
one=$(partition env1 0x40000 0x10000)
two=$(partition env2 0x50000 0x10000)
partition kernel 0x60000 0x20000 >/dev/null
own=$(partition env3 0x80000 0x40000)

# fw_setenv unlocks before it writes, and locks afterwards.
echo slot=0 >defaults
for devices in "$one" "$one $two" "$own"; do
	for device in $devices; do
		echo "$device 0 0x2000 0x10000"
	done >config
	for value in 1 2 3 4; do
		assert fw_setenv -c config -f defaults slot "$value"
		assert_eq "$(fw_printenv -c config slot)" "slot=$value" "the variable in $devices"
	done
	[ "$devices" = "$own" ] || assert_eq "$(sim_get protected)" none "the protection"
done
assert_eq "$(sim_get protected)" 80000-c0000 "the protection with a group to itself"

use_mtd kernel
for length in 1 513 $((SECTOR + 1001)); do
	nor-io pattern "$length" "$length" >file.bin
	assert flashcp file.bin "$MTD"
	assert_holds 0 file.bin
	assert flash_erase -q "$MTD" 0 0
	cat file.bin >"$MTD" || fail "cat of $length bytes"
	assert_holds 0 file.bin
	assert flash_erase -q "$MTD" 0 0
	assert dd if=file.bin of="$MTD" status=none
	assert_holds 0 file.bin
done

nor-io repeat 0xff "$MTD_SIZE" >image.bin
for at in 0 5001 $((SECTOR + 300)); do
	nor-io pattern 3 777 | nor-io write image.bin "$at"
done
assert flashrom -p "linux_mtd:dev=$MTD_NUM" -w image.bin
assert_holds 0 image.bin

# flashrom takes no device with erase regions, from any driver.
remember_cells
nor-io repeat 0 "$SIZE" >image.bin
assert_fails flashrom -p linux_mtd:dev=0 -w image.bin
assert_cells_unchanged

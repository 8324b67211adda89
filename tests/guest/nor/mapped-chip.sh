# SPDX-License-Identifier: GPL-2.0-only
# Through a memory-mapped window, data reaches the cells and comes back, and failures show.
# With "map" the window is physmap's.
# variants: hy29lv320b upd29f032203alt+x8+bare upd29f032204alb+pair+big hy29lv320t+map
# variants: generic-x8+pair+map upd29f032202alt+x8+map hy29lv320t+big+pins
# guests: stock newest
# newest-variants: hy29lv320b
# long: upd29f032203alt+x8+bare upd29f032204alb+pair+big hy29lv320t+map
# long: generic-x8+pair+map upd29f032202alt+x8+map hy29lv320t+big+pins
# shellcheck shell=dash

nor_board "$VARIANT"
! board_has map || modprobe physmap
nor_load "$VARIANT" mapped=1
assert_eq "$MTD_SIZE" "$SIZE" "the size"
width=$((CHIPS * CHIP_BYTES))
bits=$((8 * width))
at=$((2 * SECTOR))

# Every cycle that the chip has seen came from an access to the window.
assert_count writes "$(accesses memory-write$bits)"
quick_erases 2000

# shellcheck disable=SC2086
assert nor-sweep bytes "$MTD" "$SIM/array" $LANES $at

# Data that is the same in every lane lies alike in the cells of any board.
nor-io repeat 0x5a $((4 * SECTOR)) >cells.bin
for chip in $(seq 0 $((CHIPS - 1))); do
	nor-io write "$SIM/array" $((chip * SIZE / CHIPS)) <cells.bin
done
assert erase $at
nor-io repeat 0xff $((SECTOR / CHIPS)) >blank
for chip in $(seq 0 $((CHIPS - 1))); do
	first=$(((chip * SIZE + at) / CHIPS))
	assert nor-io holds "$SIM/array" $first blank
	assert_eq "$(nor-io peek "$SIM/array" $((first - 1)) 2)" 5aff "the sector's start"
	assert_eq "$(nor-io peek "$SIM/array" $((first + SECTOR / CHIPS - 1)) 2)" ff5a "its end"
done

random_file data 1002
assert nor-io write "$MTD" $((at + 1)) <data
assert_count writes "$(accesses memory-write$bits)"

# memcpy_fromio() reads a byte and a half-word to align itself, and then 32 bits at a time.
sim_set accesses 0
sim_set stats 0
assert_holds $((at + 1)) data
assert_eq "$(accesses memory-copy8) $(accesses memory-copy16) $(accesses memory-copy32)" \
	'2 2 249' 'copies of each width'
assert_count reads $(($(accesses memory-read$bits) + 2 + 2 * (width == 1 ? 2 : 1) + 996 / width))

sim_set fail_program 1
assert_fails_with 'Remote I/O error' put $((at + 2000)) 1234
assert_idle "after a failed program"
sim_set fail_erase 1
assert_fails_with 'Input/output error' erase $((at + SECTOR))
assert_idle "after a failed erase"

power_cycle
assert_holds $((at + 1)) data
assert_usable $((at + SECTOR))

# SPDX-License-Identifier: GPL-2.0-only
# Through memory-mapped windows, data reaches the cells and comes back, and failures show.
# variants: x16 x8 x16-1v8-polled-cs x8-polled-noce
# guests: stock newest
# newest-variants: x16 x8
# long: x16-1v8-polled-cs x8-polled-noce
# shellcheck shell=dash

bits=8
! board_is x16 || bits=16

load_chip mapped=1 erase_size=$((4 * SECTOR))
preload old $((2 * ERASE_SIZE))
sim_set accesses 0
assert_holds "$MTD" 0 old
assert_ge "$(accesses data-read$bits)" $((2 * ERASE_SIZE * 8 / bits)) 'read cycles'
for range in '1 1' '2 3' '511 2' "$((SECTOR - 3)) 7" "$((SECTOR + 5)) $((2 * SECTOR + 1))"; do
	# shellcheck disable=SC2086
	slice old $range >part
	assert_holds "$MTD" "${range% *}" part
done

erase 0
blank_file blank "$ERASE_SIZE"
assert_holds "$SIM/array" 0 blank
slice old "$ERASE_SIZE" "$ERASE_SIZE" >neighbour
assert_holds "$SIM/array" "$ERASE_SIZE" neighbour

random_file data $((2 * SECTOR))
put data "$MTD" 0
assert_eq "$(accesses data-write$bits)" $((2 * SECTOR * 8 / bits)) 'write cycles'
assert_holds "$SIM/array" 0 data
random_file short 1001
put short "$MTD" $((2 * SECTOR))
head -c $((SECTOR - 1001)) blank >>short
assert_holds "$SIM/array" $((2 * SECTOR)) short
assert_holds "$MTD" $((2 * SECTOR)) short

sim_set fail_after 2
assert_fails_with 'Input/output error' erase "$ERASE_SIZE"
assert_log 'erase at 0x002800 failed'
erase "$ERASE_SIZE"
sim_set fail_after 1
assert_fails_with 'Remote I/O error' put data "$MTD" "$ERASE_SIZE"
assert_log 'program at 0x002000 failed'

sim_set dead_bus ff
assert_fails slice "$MTD" 0 16
sim_set dead_bus off
power_cycle
assert_holds "$MTD" 0 data
assert_access_kinds command-write8 address-write8 data-read$bits data-write$bits

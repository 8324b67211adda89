# SPDX-License-Identifier: GPL-2.0-only
# Writes are padded, skip FFh, and are refused where they would not take.
# variants: x8 x16-polled x16-1v8-cs x8-nand
# guests: stock mips
# mips-variants: x16-polled
# shellcheck shell=dash

load_chip
erase 0
blank_file block "$ERASE_SIZE"

# write_ok FILE OFFSET
write_ok() {
	put "$1" "$MTD" "$2"
	put "$1" block "$2"
}

random_file whole $((2 * SECTOR))
random_file short 13
random_file ragged $((SECTOR + 701))
blank_file blank "$SECTOR"
write_ok whole 0
write_ok short $((2 * SECTOR))
write_ok ragged $((3 * SECTOR))

sim_set ops 0
write_ok blank $((5 * SECTOR))
for offset in 1 256 2047; do
	assert_fails_with 'Invalid argument' put short "$MTD" $((6 * SECTOR + offset))
done
assert_fails_with 'Invalid argument' mtd_debug erase "$MTD" "$SECTOR" "$ERASE_SIZE"
assert_fails_with 'Invalid argument' mtd_debug erase "$MTD" 0 "$SECTOR"

# The chip would ignore this and report a pass.
assert_fails_with 'File exists' put short "$MTD" 0
assert_log 'program at 0x000000 refused: the sector is not erased'
# FFh is not programmed, and so cannot replace data either.
assert_fails_with 'File exists' put blank "$MTD" 0
put blank "$MTD" "$ERASE_SIZE"
assert_eq "$(sim_get ops)" 0 'programs and erases'

write_ok short $((5 * SECTOR))
# The other pages of that sector are still blank and can be written, once.
write_ok ragged $((9 * SECTOR + 1536))
write_ok short $((5 * SECTOR + 1024))
assert_fails_with 'File exists' put short "$MTD" $((5 * SECTOR + 1024))
rebind
write_ok ragged $((6 * SECTOR))
assert_holds "$SIM/array" 0 block
assert_holds "$MTD" 0 block

# A sector that was seen to be spoiled no longer counts as erased.
erase 0
sim_set spoil 1
slice "$MTD" "$SECTOR" 1 >/dev/null
assert_fails_with 'File exists' put short "$MTD" "$SECTOR"
assert_fails_with 'File exists' put blank "$MTD" "$SECTOR"

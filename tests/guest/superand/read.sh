# SPDX-License-Identifier: GPL-2.0-only
# Reads of any offset and length, each by the command that suits it.
# variants: x8 x16 x16-polled x8-1v8-polled x16-cs x16-noce
# guests: stock mips
# mips-variants: x8
# shellcheck shell=dash

load_chip
stay_awake
preload head $((8 * SECTOR))
preload tail $((3 * SECTOR)) $((MTD_SIZE - 3 * SECTOR))

for range in '0 1' '1 2' '511 2' '512 512' '2047 2' '3 2045' '2048 2048' '1025 7001' \
	'0 16384'; do
	# shellcheck disable=SC2086
	slice head $range >want
	assert_holds "$MTD" "${range% *}" want
done
assert_holds "$MTD" $((MTD_SIZE - 3 * SECTOR)) tail

sim_set stats 0
slice "$MTD" 600 100 >/dev/null
assert_eq "$(chip_count read) $(chip_count sequential_read) $(chip_count read_stop)" '1 0 1'

sim_set stats 0
slice "$MTD" 0 $((8 * SECTOR)) >/dev/null
expected='0 1 1'
! board_is noce || expected='32 0 32'
assert_eq "$(chip_count read) $(chip_count sequential_read) $(chip_count read_stop)" "$expected"

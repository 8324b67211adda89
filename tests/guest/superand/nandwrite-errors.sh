# SPDX-License-Identifier: GPL-2.0-only
# Whatever stops a write, nandwrite fails there. It erases nothing and writes nowhere else.
# variants: nor nand nor-rewrite nand-rewrite
# shellcheck shell=dash

modes=
! board_is nand || modes=nand_mode=1
! board_is rewrite || modes="$modes rewrite_mode=1"
# shellcheck disable=SC2086
sim_load superandsim timing=none erase_size=$((2 * SECTOR)) $modes
stay_awake
random_file image "$ERASE_SIZE"
preload neighbours $((2 * ERASE_SIZE)) "$ERASE_SIZE"

# assert_stops ERROR
assert_stops() {
	sim_set stats 0
	assert_fails_with "$1" nandwrite -q "$MTD" image
	assert_eq "$(chip_count erase)" 0 "erases after '$1'"
	assert_holds "$SIM/array" "$ERASE_SIZE" neighbours
}

sim_set fail_after 2
assert_stops 'Remote I/O error'

# That has left a spoiled sector.
if board_is rewrite; then
	assert_stops 'Bad message'
else
	assert_stops 'File exists'
fi
erase 0

# The bus dies before a write, and during the read that comes before one.
sim_set dead_bus ff
assert_stops 'No such device'
sim_set dead_bus off
rebind
sim_set die_after '100 ff'
assert_stops 'No such device'
assert_fails_with 'No such device' erase 0
sim_set dead_bus off

assert nandwrite -q "$MTD" image
assert_holds "$MTD" 0 image

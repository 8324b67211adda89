# SPDX-License-Identifier: GPL-2.0-only
# WP is low except during a write, and a chip that stays protected gives errors.
# variants: x8 x16-polled x8-nowp
# shellcheck shell=dash

load_chip
stay_awake
random_file data "$SECTOR"
blank_file blank "$SECTOR"
put data "$MTD" "$SECTOR"

if ! board_is nowp; then
	assert_eq "$(sim_get wp)" 1 'WP after a write'
	erase "$ERASE_SIZE"
	assert_eq "$(sim_get wp)" 1 'WP after an erase'
fi

sim_set wp_jumper 1
sim_set ops 0
assert_fails_with 'Read-only' put data "$MTD" 0
assert_log 'program at 0x000000 refused: WP is held low'
# The first sector is blank already, so reading it back would prove nothing.
assert_fails_with 'Read-only' erase 0
assert_log 'erase at 0x000000 refused: WP is held low'
assert_eq "$(sim_get ops) $(chip_count protected)" '0 0' 'writes done, and writes tried'
assert_holds "$MTD" 0 blank
assert_holds "$MTD" "$SECTOR" data

sim_set wp_jumper 0
put data "$MTD" 0
assert_holds "$MTD" 0 data

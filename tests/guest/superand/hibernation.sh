# SPDX-License-Identifier: GPL-2.0-only
# After a restore the driver trusts nothing that it knew: the contents, the chip's state, the pins.
# variants: x8-nand x16-polled-nodse x8-cs-nodse x8-gpio
# needs: superand restore-drill
# shellcheck shell=dash

# The simulator's controller has CE, WP and DSE on its first lines, and the bus from the seventh.
ALL_OUTPUTS=3ffffc7

load_chip erase_size=$((4 * SECTOR))
random_file data 512
blank_file blank 512

# hibernate COMMAND...: other software does that between the snapshot and the restore
hibernate() {
	assert modprobe restore_drill "device=${DEVICE##*/}"
	"$@"
	rmmod restore_drill
}

# The machine starts again. Its boot loader programs sector 1, and leaves a read open.
boot_loader() {
	sim_set power 0
	sim_set power 1
	sim_set bus 'pin dse 1; wait 60000000'
	preload theirs "$SECTOR" "$SECTOR"
	board_is gpio || sim_set bus 'pin ce 0; wait 1000; w command 00; w address 0 4; wait 1000000'
}

# This time there is no boot loader, and nothing has set the GPIOs up.
cold_start() {
	sim_set power 0
	sim_set bus "release $ALL_OUTPUTS"
	sim_set power 1
}

erase 0
assert_holds "$MTD" "$SECTOR" blank
hibernate boot_loader
assert_holds "$MTD" "$SECTOR" theirs
assert_fails_with 'File exists' put data "$MTD" "$SECTOR"

# The power may have been cut in a write meanwhile, so an erase comes before the next program.
sim_set stats 0
put data "$MTD" 0
put data "$MTD" $((2 * SECTOR))
assert_eq "$(chip_count erase) $(chip_count program)" '1 2' 'erases and programs'

# An old failure does not make the next one the second in a row.
sim_set fail_after 1
assert_fails erase "$ERASE_SIZE"
hibernate cold_start
assert_eq "$(sim_get wp)" 1 WP
sim_set fail_after 1
assert_fails erase "$ERASE_SIZE"

erase "$ERASE_SIZE"
put data "$MTD" "$ERASE_SIZE"
assert_holds "$SIM/array" "$ERASE_SIZE" data
assert_holds "$MTD" 0 data
wait_until 2 chip_mode_is 'deep-standby-.*'
assert_no_log 'stuck|timed out|GPIO failed'

# SPDX-License-Identifier: GPL-2.0-only
# Probe recovers a chip from any mode that a warm reset can leave, and changes no data.
# variants: x8 x16-polled x8-nodse x16-cs-nodse-polled x8-nowp-nodse
# shellcheck shell=dash

load_chip pre=1
preload data $((2 * SECTOR))
blank_file blank "$SECTOR"
put blank data $((2 * SECTOR))

C='w command'
A='w address'
READY='wait 1000000'
# Only the third sector is blank, so only there would a stray program show.
INPUT="$C 80; $A 0 2; $A 2; $A 0"

# leave_chip MODE STEPS
leave_chip() {
	unbind
	sim_set bus "pin ce 0; pin wp 1; wait 1000; $2"
	assert_match "$(sim_get mode)" "^$1\$"
	sim_set ops 0
}

assert_recovers() {
	bind
	assert_eq "$(sim_get ops)" 0 'programs and erases'
	assert_holds "$MTD" 0 data
}

# recovers_from MODE STEPS
recovers_from() {
	leave_chip "$@"
	assert_recovers
}

unbind
sim_set power 0
sim_set power 1
wait_until 1 chip_mode_is auto-read
assert_recovers

recovers_from auto-read "pin pre 0; wait 1000; pin pre 1; wait 2000000; r data 100"
recovers_from 'idle status' "$C 70"
recovers_from id "$C 90; $A 0; wait 200; r data"
recovers_from read-address "$C 0; $A 0 2"
recovers_from read "$C 0; $A 0 4; $READY; r data 5"
recovers_from sequential-read "$C f; $A 0 4; $READY; r data 5"
recovers_from 'sequential-read status' "$C f; $A 0 4; $READY; $C 70"
recovers_from erase-confirm "$C 60; $A 0 2"
recovers_from deep-standby-command "$C c0; pin ce 1"
board_is nodse || recovers_from deep-standby-dse "pin ce 1; pin dse 0"

if board_is nowp; then
	# The only ways out of data input would write, so the driver must give up.
	leave_chip data-input "$INPUT; w data 0 8"
	# It learns the state only by asking, which the chip forbids here.
	expect_breach command-after-80h
	allow_breach read-before-address
	assert_fails try_bind
	assert_log 'cannot be recovered safely without wp-gpios or dse-gpios'
	sim_set power 0
	sim_set power 1
	assert_recovers
else
	recovers_from data-input-address "$C 80; $A 0 2"
	recovers_from data-input "$INPUT; w data 0 8"
fi

# Only DSE can stop an erase that never ends.
if ! board_is nodse; then
	unbind
	sim_set stuck 1
	sim_set bus "pin ce 0; pin wp 1; wait 1000; $C 60; $A ff; $A 0; $C d0"
	sim_set ops 0
	assert_recovers
	assert_eq "$(sim_get spoiled)" 255 'the spoiled sector'
	erase $((3 * ERASE_SIZE))
fi

# An erase that is still running must be left to finish.
unbind
sim_set timing max
echo "pin ce 0; pin wp 1; wait 1000; $C 60; $A 1; $A 0; $C d0" >"$SIM/bus"
read -r mode <"$SIM/mode"
bind
assert_eq "$mode" erasing
assert_eq "$(sim_get spoiled)" '' 'spoiled sectors'
put blank data "$SECTOR"
assert_holds "$MTD" 0 data

# SPDX-License-Identifier: GPL-2.0-only
# Probe recovers a chip from what a warm reset can leave, or says to power-cycle. It never writes.
# variants: x8 x16-polled x16-noce-nowp x8-nodse x16-cs-nodse-polled x8-nowp-nodse
# long: x16-polled x16-noce-nowp x8-nowp-nodse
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
	sim_set stats 0
}

# assert_recovers COUNT: without DSE it takes that many cycles to which the chip objects.
# With DSE it takes only the pulse, to which a chip in no mode does not object.
assert_recovers() {
	local count="$1"

	board_is nodse || count=$((count > 0))
	bind
	assert_eq "$(sim_get ops) $(chip_count excused)" "0 $count" 'writes, and cycles out of turn'
	assert_holds "$MTD" 0 data
}

# recovers_from MODE COUNT STEPS
recovers_from() {
	leave_chip "$1" "$3"
	assert_recovers "$2"
}

power_up() {
	sim_set power 0
	sim_set power 1
	sim_set stats 0
	wait_until 1 chip_mode_is auto-read
}

# needs_dse MODE STEPS: the only other way out would write
needs_dse() {
	leave_chip "$@"
	if board_is nodse; then
		# The driver learns the state only by asking, which the datasheet forbids after 80h.
		allow_breach command-after-80h
		assert_fails try_bind
		assert_fails try_bind
		assert_log 'cannot be recovered safely without dse-gpios: power-cycle it'
		log_clear
		power_up
	fi
	assert_recovers 2
}

unbind
power_up
assert_recovers 2

recovers_from idle 0 ''
leave_chip 'idle status' "$C 70"
if board_is nodse; then assert_recovers 0; else assert_recovers 1; fi
recovers_from auto-read 2 "pin pre 0; wait 1000; pin pre 1; wait 2000000; r data 100"
recovers_from id 1 "$C 90; $A 0; wait 200"
recovers_from id 1 "$C 90; $A 0; wait 200; r data"
recovers_from id-address 6 "$C 90"
recovers_from read-address 4 "$C 0"
recovers_from read-address 7 "$C 0; $A 0 3"
recovers_from sequential-read-address 6 "$C f; $A 0 2"
recovers_from read 2 "$C 0; $A 0 4; $READY; r data 5"
recovers_from 'read status' 2 "$C 0; $A 0 4; $READY; $C 70"
recovers_from sequential-read 2 "$C f; $A 0 4; $READY; r data 5"
recovers_from 'sequential-read status' 2 "$C f; $A 0 4; $READY; $C 70"
recovers_from deep-standby-command 2 "$C c0; pin ce 1"
board_is nodse || recovers_from deep-standby-dse 0 "pin ce 1; pin dse 0"

needs_dse erase-address "$C 60; $A 0"
needs_dse erase-confirm "$C 60; $A 0 2"
needs_dse data-input-address "$C 80; $A 0 2"
needs_dse data-input "$INPUT"
needs_dse data-input "$INPUT; w data 0 8"

# Only DSE can stop an erase that never ends.
if ! board_is nodse; then
	unbind
	sim_set stuck 1
	sim_set bus "pin ce 0; pin wp 1; wait 1000; $C 60; $A ff; $A 0; $C d0"
	sim_set ops 0
	sim_set stats 0
	assert_recovers 1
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

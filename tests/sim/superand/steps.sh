# SPDX-License-Identifier: GPL-2.0-only
# Driving superandsim by hand, for the tests of the simulator itself.
# shellcheck shell=dash disable=SC2034

C='w command'
A='w address'
# Column 0 of sector 5, and of the sector after it.
AT5="$A 0 2; $A 5; $A 0"
AT6="$A 0 2; $A 6; $A 0"
LONG='wait 200000000'
STATUS="$C 70; r data"
ERASE5="$C 60; $A 5; $A 0; $C d0"
INPUT5="$C 80; $AT5; w data 5a"
READ5="$C 0; $AT5; $LONG"
STREAM5="$C f; $AT5; $LONG"

# start_chip PART [PARAMETER...]: load it, and set its datasheet's figures (ns)
start_chip() {
	local part="$1"

	shift
	sim_insert superandsim "part=$part" "$@"
	sim_set snapshot 1
	case $part in
	hn29v*)
		tWC=50 tCEHS=500 tRHWS=1000 tRWS=5000 tPRE=50 tPD=50 tSRB=200 tDBSY=300000
		tR='80000 250000' tPROG='1200000 30000000' tERS='2200000 100000000'
		tBSY='5000000 30000000'
		;;
	*)
		tWC=100 tCEHS=1000 tRHWS=2000 tRWS=10000 tPRE=100 tPD=100 tSRB=500 tDBSY=500000
		tR='150000 400000' tPROG='2000000 45000000' tERS='3500000 150000000'
		tBSY='5000000 50000000'
		;;
	esac
	# HI and FF are the upper byte of a code and of a blank word; PAGE is in cycles.
	case $part in
	*1a) HI='' FF='' PAGE=512 ;;
	*) HI=00 FF=ff PAGE=256 ;;
	esac
	SECTOR=$((4 * PAGE))
}

# fresh [STEPS]: a blank chip, ready and selected. The steps run before power comes.
fresh() {
	sim_set power 0
	sim_set bus "pin ce 1; pin wp 1; pin dse 1; pin pre 0; ${1-}"
	sim_set rollback 1
	sim_set bus "$LONG; pin ce 0"
	sim_set breaches 0
}

# reads CONTROL EXPECTED [WHAT]
reads() {
	local value

	read -r value <"$SIM/$1" || true
	assert_eq "$value" "$2" "${3:-$1}"
}

# gives STEPS EXPECTED: what the steps read
gives() {
	sim_set bus "$1"
	reads bus "$2" "the answer to '$1'"
}

# trips RULE STEPS [STEPS-BEFORE-POWER]
trips() {
	fresh "${3-}"
	expect_breach "$1"
	sim_set bus "$2"
	reads rules "$1 1" "the first rule broken by '$2'"
	reads breaches 1 "the breaches in '$2'"
}

# obeys STEPS [STEPS-BEFORE-POWER]
obeys() {
	fresh "${2-}"
	sim_set bus "$1"
	reads rules '' "the rule broken by '$1'"
}

# needs_gap RULE NS BEFORE AFTER [STEPS-BEFORE-POWER]: to the nanosecond
needs_gap() {
	obeys "$3; wait $2; $4" "${5-}"
	trips "$1" "$3; wait $(($2 - 1)); $4" "${5-}"
}

# SPDX-License-Identifier: GPL-2.0-only
# Drive andsim by hand, with no driver. $VARIANT is the part.
# shellcheck shell=dash disable=SC2034

case $VARIANT in
hn29v25611a) DATA=2048 SIZE=2112 MARKER=2080 T_WSD=50000 T_RP=300000 ;;
*) DATA=512 SIZE=528 MARKER=512 T_WSD=5000 T_RP=1000000 ;;
esac

# Pieces of scripts. Long enough waits for either part are built in.
CE='pin ce0 0'
END='pin ce0 1; wait 200'
FINISH='wait 3000000; r command'

bus() {
	sim_set bus "$1"
	read -r REPLY <"$SIM/bus"
}

# gives SCRIPT EXPECTED
gives() {
	bus "$1"
	assert_eq "$REPLY" "$2" "the reply to '$1'"
}

# Switch the chip off and on, with its pins at rest and no breach on record.
restart() {
	sim_set power 0
	sim_set bus 'drive 7f00 1f00; release ff; wait 2000000'
	sim_set power 1
	sim_set breaches 0
}

# at CODE SECTOR: a command and its address; SECTOR is two hexadecimal digits
at() {
	echo "w command $1; wait 2500; w address $2; wait 2500; w address 0; wait 50000"
}

# program CODE SECTOR BYTE COUNT: up to the start of the busy period
program() {
	echo "$(at "$1" "$2"); w data $3 $4; wait 2500; w command 40"
}

# erase SECTOR [CODE]
erase() {
	echo "w command ${2:-20}; w address $1; w address 0; w command b0"
}

# sector NUMBER: its cells
sector() {
	dd if="$SIM/array" bs="$SIZE" skip="$1" count=1 2>/dev/null
}

# bytes_other_than OCTAL: count them on the standard input
bytes_other_than() {
	tr -d "\\$1" | wc -c
}

counter() {
	sed -n "s/^$1 //p" "$SIM/stats"
}

# legal SCRIPT
legal() {
	local count

	restart
	bus "$1"
	read -r count <"$SIM/breaches"
	[ "$count" = 0 ] || fail "'$1' broke $(sim_get rules)"
}

# trips RULE SCRIPT: that rule and no other
trips() {
	local rule others

	restart
	expect_breach " $1:"
	bus "$2"
	{
		read -r rule _ || true
		read -r others || true
	} <"$SIM/rules"
	assert_eq "$rule$others" "$1" "what '$2' broke"
}

# needs RULE NS BEFORE AFTER [SPENT]: NS between the two is enough, and no less is.
# BEFORE has used up SPENT of them.
needs() {
	legal "$3; wait $(($2 - ${5:-0})); $4"
	trips "$1" "$3; wait $(($2 - ${5:-0} - 1)); $4"
}

# SPDX-License-Identifier: GPL-2.0-only
# superandsim answers, stores, fails and takes its time as the datasheet and the vendor's model say.
# variants: hn29v128a1a hn29v128a0a hn29a128a1a hn29a128a0a
# needs: superand
# files: tests/sim/superand/steps.sh
# shellcheck shell=dash source=tests/sim/superand/steps.sh

. /src/tests/sim/superand/steps.sh

# busy_for NS STEPS [LAG]: R/B falls LAG after the steps and rises NS after them
busy_for() {
	local lag="${3:-200}"

	gives "$2; wait $((lag - 1)); get rdy; wait 1; get rdy; wait $(($1 - lag - 1));\
		get rdy; wait 1; get rdy" '1 0 0 1'
}

# check_times R PROGRAM ERASE START
check_times() {
	fresh
	busy_for "$1" "$C 0; $AT5"
	busy_for "$2" "$C f0; $LONG; $INPUT5; $C 10"
	busy_for "$3" "$ERASE5"
	busy_for "$3" "$INPUT5; $C 1f"
	busy_for $((200 + tDBSY)) "$C c0; pin ce 1; pin ce 0; $C c1; pin ce 1"
	busy_for $((5000000 + tDBSY)) "pin dse 0; pin dse 1" 5000000
	gives "pin ce 0; $C f; $A ff; $A $((SECTOR / 256 - 1)); $A 0 2; $LONG; r data;\
		wait $((tSRB - 1)); get rdy; wait 1; get rdy; wait $(($1 - tSRB - 1)); get rdy;\
		wait 1; get rdy" "${FF}ff 1 0 0 1"
	busy_for "$1" "$LONG; $C f0"
	fresh "pin dse 0"
	busy_for $((5000000 + $4)) "pin dse 1" 5000000
}

# first_of_5 EXPECTED STATUS
first_of_5() {
	gives "$READ5; r data; $STATUS; $C f0; $LONG" "$1 $HI$2"
}

start_chip "$VARIANT"
case $VARIANT in
hn29v128a1a) code=51 ;;
hn29a128a1a) code=52 ;;
hn29v128a0a) code=53 ;;
hn29a128a0a) code=54 ;;
esac
fresh
gives "$C 90; $A 0; r data 2; $STATUS" "${HI}07 $HI$code ${HI}c0"
gives "pin ce 1; r data" "${FF}ff"

# shellcheck disable=SC2086
{
	check_times ${tR% *} ${tPROG% *} ${tERS% *} ${tBSY% *}
	sim_set timing max
	check_times ${tR#* } ${tPROG#* } ${tERS#* } ${tBSY#* }
	sim_set timing typical
}

# Cycles take their time, even those of a deselected chip.
fresh
gives "$C 0; $AT5; pin ce 1; w data 0 $((${tR% *} / tWC - 2)); r data; get rdy; w data 0; get rdy" \
	"${FF}ff 0 1"

# Program, pages, columns, erase; 00h resumes a read after 70h.
fresh
gives "$INPUT5; w data 3c; $C 10; $STATUS; $LONG; r data" "${HI}81 ${HI}c0"
gives "$READ5; r data; $STATUS; $C 0; r data 2; $C f0; $LONG" "${HI}5a ${HI}c0 ${HI}3c ${FF}ff"
PAGE1="$A 0; $A $((PAGE / 256)); $A 5; $A 0"
sim_set bus "$C 80; $PAGE1; w data 77; $C 10; $LONG"
assert_eq "$(od -An -tx1 -j $((5 * 2048 + 512)) -N1 "$SIM/array")" ' 77' "page 1 in the array"
gives "$C f; $A ff; $A $((SECTOR / 256 - 1)); $A 4; $A 0; $LONG; r data; $LONG; r data; $LONG;\
	$C f0; pin ce 1; $LONG; pin ce 0" "${FF}ff ${HI}5a"

# A second program of a page passes and changes nothing; a rewrite keeps the rest.
expect_breach page-programmed-twice
gives "$C 80; $AT5; w data 0; $C 10; $LONG; $STATUS" "${HI}c0"
first_of_5 "${HI}5a" c0
gives "$C 80; $AT5; w data a5; $C 1f; $LONG; $READ5; r data 2; $C f0; $LONG" "${HI}a5 ${HI}3c"

# Only I/O8 shows write protection.
gives "pin wp 0; wait 100; $ERASE5; wait 300; get rdy; $STATUS" "1 ${HI}40"
reads wp 1
sim_set wp_jumper 1
gives "pin wp 1; wait 100; $INPUT5; $C 1f; $STATUS" "${HI}40"
sim_set wp_jumper 0
first_of_5 "${HI}a5" c0
sim_set bus "$ERASE5; $LONG"
first_of_5 "${FF}ff" c0

# A spoiled sector fails until an erase or a whole rewrite; F0h clears the bit.
sim_set spoil 5
gives "$READ5; $STATUS; $C f0; $LONG; $STATUS" "${HI}c1 ${HI}c0"
gives "$INPUT5; $C 1f; $LONG; $STATUS; $INPUT5; $C 10; $LONG; $STATUS" "${HI}c1 ${HI}c0"
reads spoiled 5
sim_set bus "$INPUT5 $SECTOR; $C 1f; $LONG"
first_of_5 "${HI}5a" c0
sim_set fail_after 2
gives "$ERASE5; $LONG; $STATUS; $INPUT5; $C 10; $LONG; $STATUS" "${HI}c0 ${HI}c1"
reads spoiled 5
gives "$ERASE5; $LONG; $STATUS" "${HI}c0"
reads spoiled ''
sim_set wear_out 5
gives "$ERASE5; $LONG; $STATUS; $ERASE5; $LONG; $STATUS" "${HI}c1 ${HI}c1"

# A cut in page 1 harms page 0 too, unless it comes before or after the work.
sim_set tear half
for mode in clean 'done' torn unstable; do
	fresh
	sim_set bus "$INPUT5 $PAGE; $C 10; $LONG"
	before=$(head -c $((5 * 2048 + 512)) "$SIM/array" | md5sum)
	sim_set cut_mode "$mode"
	sim_set cut_after 1
	sim_set bus "$C 80; $PAGE1; w data 77; $C 10"
	reads mode off
	after=$(head -c $((5 * 2048 + 512)) "$SIM/array" | md5sum)
	sim_set power 1
	sim_set bus "$LONG; $C 0; $PAGE1; $LONG"
	case $mode in
	clean) gives "r data; $STATUS" "${FF}ff ${HI}c0" ;;
	done) gives "r data; $STATUS" "${HI}77 ${HI}c0" ;;
	*) gives "$STATUS" "${HI}c1" ;;
	esac
	case $mode in
	clean | done) assert_eq "$after" "$before" "page 0 after a $mode cut" ;;
	*) assert_ne "$after" "$before" "page 0 after a $mode cut" ;;
	esac
done

# A stuck write ends when it is let go, or by DSE.
fresh
sim_set stuck 1
gives "$INPUT5; $C 10; $LONG; get rdy" 0
sim_set stuck 0
first_of_5 "${HI}5a" c0
sim_set stuck 1
gives "$ERASE5; $LONG; pin dse 0; pin dse 1; $LONG; $STATUS" "${HI}c0"
reads stuck 0
reads spoiled 5

# The bus dies in the middle of a read.
fresh
sim_set die_after '2 00'
gives "$READ5; r data; $STATUS; $C 0; r data 3" "${FF}ff ${HI}c0 ${FF}ff ${HI}00 ${HI}00"
sim_set dead_bus off

# A half-entered command ignores all others, and what RE then gives looks like "busy".
fresh
allow_breach 'command-unfinished|command-after-80h|nothing-to-confirm|read-before-address'
gives "$STATUS; $C 0; $C f0; $STATUS; $AT5; $LONG; r data; $C f0; $LONG" "${HI}c0 ${HI}80 ${FF}ff"
gives "$C 90; $STATUS; $A 0; $STATUS; r data" "${HI}80 ${HI}07 $HI$code"
gives "$C 60; $A 5; $STATUS; $A 0; $STATUS" "${HI}80 ${HI}80"
reads mode erase-confirm
gives "$C d0; $LONG; $C 80; $AT5; $C 10; $STATUS" "${HI}80"
reads mode data-input

# WP counts as 80h found it.
allow_breach wp-lowered-mid-command
sim_set bus "w data 5a; pin wp 0; wait 100; $C 10; $LONG; pin wp 1; wait 100"
first_of_5 "${HI}5a" c0

# After a page's last byte, 70h ends the read, so that F0h no longer clears the fail bit.
sim_set spoil 5
allow_breach stop-without-read
sim_set bus "$READ5; r data $PAGE"
gives "$STATUS; $C f0; $LONG; $STATUS" "${HI}c1 ${HI}c1"

# In a sequential read the fail bit misses a status that was asked for while the chip was busy.
gives "$C f; $AT5; $C 70; $LONG; r data 2" "${HI}c0 ${HI}c1"

# Deep standby begins with C0h, and ends when CE rises after C1h.
fresh
allow_breach 'in-deep-standby'
gives "$C c0; pin ce 1; pin ce 0; $STATUS; $C c1" "${FF}ef"
reads state deep-standby-command
sim_set bus "pin ce 1; $LONG"
reads state idle

# Auto read: at power-on, and after a pulse on PRE, even out of deep standby.
fresh "pin pre 1"
reads mode auto-read
sim_set bus "$C f0; $LONG; $C 80; $A 0 4; w data 42; $C 10; $LONG"
sim_set power 0
sim_set power 1
gives "$LONG; get mres; r data 2" "1 ${HI}42 ${FF}ff"
gives "$C f0; $LONG; $C c0; pin ce 1; pin pre 0; wait 100; pin pre 1; wait 999899; get mres;\
	wait 1; get mres; pin ce 0; r data" "0 1 ${HI}42"
gives "$C f0; $LONG; $ERASE5; pin pre 0; wait 100; pin pre 1; $LONG; $LONG; r data" "${HI}42"
reads spoiled ''

# SPDX-License-Identifier: GPL-2.0-only
# Each of andsim's rules on commands trips, and the nearest legal sequence does not.
# variants: hn29v25611a hn29w12814a
# needs: and
# shellcheck shell=dash source=tests/guest/sim/and.inc
. /src/tests/guest/sim/and.inc
sim_insert andsim part="$VARIANT" factory_bad=0 bad_sectors=9

READ="$CE; w command 0; w address 1; w address 0"

trips undefined-command "$CE; w command 33"
trips sequence "$CE; w address 0"
trips sequence "$CE; w command 40"
trips sequence "$CE; r data"
trips sequence "$CE; w command 20; w address 1; w address 0; w command 40"
trips sequence "$READ; wait 50000; w command 90"
legal "$READ; wait 50000; w command ff; w command 90"
trips sequence "$CE; w command 20; $END; $CE; w command 90"
legal "$CE; w command 20; $END; $CE; r command; w command ff; w command 90"
trips no-output "$READ; wait 50000; r command"
trips busy "$CE; $(erase 1); w command ff"
trips busy "$CE; $(erase 1); w address 0"
legal "$CE; $(erase 1); $END; $CE; r command; $FINISH; w command ff"
legal "$READ; wait 50000; r data $SIZE"
trips overrun "$READ; wait 50000; r data $((SIZE + 1))"
trips overrun "$CE; $(at 0f 1); w data ff $((SIZE - DATA + 1))"
trips short-data "$CE; $(erase 1); $FINISH; $(program 1f 1 00 $((SIZE - 1)))"

trips factory-bad "$CE; $(erase 9)"
trips factory-bad "$CE; $(program 10 9 ff "$SIZE")"
trips not-erased "$CE; $(program 1f 2 00 "$SIZE")"
legal "$CE; $(erase 2); $FINISH"
sim_set flip "0 2 5 $((DATA * 8))"
legal "$CE; $(program 1f 2 00 "$SIZE"); $FINISH"
trips not-erased "$CE; $(erase 2); wait 1000; pin ce0 1; wait 3000000; $CE
	$(program 1f 2 ff "$SIZE"); $FINISH; $(program 1f 2 00 "$SIZE")"

add="$(program 0f 3 ff $((SIZE - DATA))); $FINISH"
five="$add; $add; $add; $add; $add"
legal "$CE; $five; $five; $five"
trips too-many-additions "$CE; $add"
legal "$CE; $(erase 3); $FINISH; $add"

sim_set fail '0 4'
trips failure-not-cleared "$CE; $(erase 4); $FINISH; $(erase 5)"
legal "$CE; $(erase 4); $FINISH; w command 50; $(erase 5)"

needs tWSD "$T_WSD" "$READ" 'r data'
needs tCPH 200 "$CE; pin ce0 1" "$CE"
needs tRP "$T_RP" 'pin res 0; pin res 1' "$CE"
needs tCESR 1000 "$CE; pin ce0 1" 'pin res 0'
trips tCESR "$CE; pin res 0"
trips tCWRS "pin res 0; $CE; pin res 1"
trips deep-standby "pin res 0; $CE; w command 90"
trips reset-while-busy "$CE; $(erase 6); pin ce0 1; wait 1000; pin res 0"

if [ "$VARIANT" = hn29v25611a ]; then
	trips undefined-command "$CE; w command 70"
	trips undefined-command "$CE; w command 7f"
	trips busy "$READ; w command ff"
	legal "$READ; w address 3f; w address 8"
	trips column-range "$READ; w address 40; w address 8"
	trips sequence "$READ; w address 0; wait 50000; r data"
	legal "$READ; wait 29760; w address 0; w address 0"
	trips tSCD "$READ; wait 29761; w address 0; w address 0"
	legal "$READ; wait 50000; r data; w address 0; w address 0; r data"
	needs tCDSS 1500 "$CE; w command 1f; w address 1; w address 0" 'w data 0'
	needs tWSD 50000 "$CE; w command 11; w address 1; w address 0" 'w data 0'
	legal "$CE; $(program 10 7 fe 1); $FINISH; $(at 10 7); w data ff; w data 0; w command 40"
	trips column-reused "$CE; $(program 10 7 fc 1)"
	trips column-reused "$CE; $(program 0f 7 00 64)"
	sim_set fetch_us 80
	needs tRS 80200 "$READ" 'r data'
	sim_set fetch_us 0
	trips nothing-to-recover "$CE; w command 01"
	trips nothing-to-recover "$CE; $(erase 4); $FINISH; w command 12"
	legal "$CE; $(erase 4); $FINISH; $END; $CE; $(erase 5)"
else
	trips undefined-command "$CE; w command 11"
	trips undefined-command "$CE; w command 01"
	trips sequence "$READ; w address 0"
	trips factory-bad "$CE; $(erase f 7f)"
	legal "$CE; $(erase 10 7f)"
	trips both-selected "$CE; pin ce1 0; w command 90"
	needs tOEV 20000 "$CE; w command a0; w address 1; w address 0; w command a0" 'r command'
	needs tCWCC 2380 "$CE; w command 0f" 'w address 1'
	trips failure-not-cleared "$CE; $(erase 4); $FINISH; $END; $CE; $(erase 5)"
fi

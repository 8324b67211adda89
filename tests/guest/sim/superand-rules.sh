# SPDX-License-Identifier: GPL-2.0-only
# Each of superandsim's rules trips, alone, and its nearest legal case does not.
# variants: hn29v128a1a hn29a128a0a
# needs: superand
# files: tests/sim/superand/steps.sh
# shellcheck shell=dash source=tests/sim/superand/steps.sh

. /src/tests/sim/superand/steps.sh

start_chip "$VARIANT"

trips undefined-command "$READ5; $C f0; $LONG; $C ff"
reads spoiled 5 "the sector lost to FFh"
trips undefined-command "$C 50"
trips undefined-command "pin dse 0; $C ff"
obeys "pin ce 1; $C ff"

trips command-while-busy "$ERASE5; $C 0"
trips command-while-busy "$ERASE5; $C f0"
trips command-while-busy "$C f; $AT5; $C f0"
obeys "$ERASE5; $STATUS"
trips command-while-busy "$C 0; $AT5; $C f0"

trips command-after-80h "$INPUT5; $C 70"
trips command-after-80h "$C 80; $C f0"
trips command-unfinished "$C 60; $A 5; $C 90"
trips command-unfinished "$C 0; $A 0; $C 80"
trips command-unfinished "$C 60; $A 5; $A 0; $C 70"
trips command-unfinished "$STATUS; $C 0; $C f0"
trips command-unfinished "$C 90; $A 0; r data; $C 70"
trips nothing-to-confirm "$C 10"
trips nothing-to-confirm "$C 80; $AT5; $C 1f"
trips nothing-to-confirm "$C 60; $A 5; $C d0"
trips nothing-to-confirm "pin wp 0; wait 100; $C 10"
obeys "pin wp 0; wait 100; $INPUT5; $C 10; $STATUS"

trips unexpected-address "$A 0"
trips unexpected-address "$C 60; $A 5; $A 0 2"
trips address-out-of-range "$C 60; $A 0; $A 20"
trips address-out-of-range "$C 0; $A 0; $A $((SECTOR / 256)); $A 0 2"
trips address-out-of-range "$C 90; $A 1"
obeys "$C 0; $A ff; $A $((SECTOR / 256 - 1)); $A ff; $A 1f"

trips unexpected-data "w data 0"
trips input-past-end "$INPUT5 $((SECTOR + 1))"
obeys "$INPUT5 $SECTOR"
trips page-programmed-twice "$INPUT5; $C 10; $LONG; $C 80; $A 9; $A 0; $A 5; $A 0; w data 0; $C 10"
reads reprograms 1
obeys "$INPUT5; $C 10; $LONG; $ERASE5; $LONG; $INPUT5; $C 10"

trips read-before-address "$C 0; r data"
trips read-with-latch-high "r command"
trips read-while-busy "$C 0; $AT5; r data"
trips read-while-busy "$STREAM5; r data $((SECTOR + 1))"
trips read-past-end "$READ5; r data $((PAGE + 1))"
trips read-before-address "$C 90; $A 0; r data 3"
trips read-past-end "$C f; $A 0 2; $A ff; $A 1f; $LONG; r data $SECTOR; $LONG; r data"

trips read-not-stopped "$READ5; r data $((PAGE - 1)); $C 0; $AT6"
obeys "$READ5; r data $PAGE; $C 0; $AT6"
trips read-not-stopped "$STREAM5; $C 80"
trips read-not-stopped "$READ5; r data $PAGE; $C c0"
trips read-not-stopped "$C 90" "pin pre 1"
trips read-not-stopped "$READ5; $STATUS; $C 90"
trips stop-without-read "$C f0"
trips stop-without-read "$READ5; r data $PAGE; $STATUS; $C f0"
obeys "$READ5; r data $PAGE; $C f0"
obeys "$READ5; r data $((PAGE - 1)); $STATUS; $C f0"
trips stop-in-status-mode "$STREAM5; $STATUS; $C f0"
obeys "$STREAM5; $STATUS; $C 0; $C f0"

trips deep-standby-in-status-mode "$STATUS; $C c0"
trips command-in-deep-standby "$C c0; pin ce 1; pin ce 0; $C 90"
trips command-in-deep-standby "pin dse 0; $C c1"
trips command-in-deep-standby "$C c0; pin ce 1; pin ce 0; $C 70"
trips command-in-deep-standby "$C c0; pin ce 1; pin ce 0; $C c1; pin ce 1; pin ce 0; $C 70"
trips read-in-deep-standby "$C c0; pin ce 1; pin ce 0; r data"
trips release-while-awake "$C c1"
obeys "$C c0; pin ce 1; pin ce 0; $C c1; pin ce 1; $LONG; pin ce 0; $STATUS"

trips wp-low-while-busy "$ERASE5; wait 1000; pin wp 0; $LONG"
reads spoiled 5 "the sector that lost WP"
trips wp-raised-mid-command "pin wp 0; wait 100; $INPUT5; pin wp 1"
trips wp-lowered-mid-command "$INPUT5; pin wp 0"
trips dse-low-while-busy "$INPUT5; $C 10; pin dse 0"
reads spoiled 5 "the sector that DSE interrupted"
trips dse-low-outside-standby "$READ5; pin dse 0"
trips dse-low-outside-standby "$STATUS; pin dse 0"
obeys "$STATUS; $C 90; $A 0; r data 2; pin dse 0"

needs_gap tRHWS "$tRHWS" "$STREAM5; r data" "$C f0"
needs_gap tRWS $((${tR% *} + tRWS)) "$C f; $AT5" "$C f0"
needs_gap tCEHS "$tCEHS" "$STREAM5; $C f0; pin ce 1" "pin ce 0; $LONG; $C 90"
needs_gap tWPS 100 "pin wp 0; pin wp 1" "$C 80"
needs_gap tWPH 100 "pin wp 0; wait 100; $ERASE5" "pin wp 1"
needs_gap tDB 5000000 "pin dse 1" "$C 70" "pin dse 0"
needs_gap tPRE "$tPRE" "pin pre 0" "pin pre 1" "pin pre 1"
obeys "pin dse 1; wait $tPD; pin pre 1" "pin dse 0"
trips tPD "pin dse 1; wait $((tPD + 1)); pin pre 1" "pin dse 0"

rmmod superandsim
start_chip "$VARIANT" ce=low
trips tCEHS "$STREAM5; $C f0; pin ce 1; $LONG; pin ce 0; $C 90"

rmmod superandsim
start_chip "$VARIANT" ce=bus
obeys "$STREAM5; $C f0; $LONG; $C 90"
needs_gap tCEHS "$tCEHS" "$STREAM5; $C f0" "$C 70"

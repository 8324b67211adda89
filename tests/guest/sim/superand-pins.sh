# SPDX-License-Identifier: GPL-2.0-only
# With its bus on pins, superandsim makes cycles of the edges and checks each of their times.
# needs: superand
# files: tests/sim/superand/steps.sh
# shellcheck shell=dash source=tests/sim/superand/steps.sh

. /src/tests/sim/superand/steps.sh

start_chip hn29a128a0a bus=gpio
IO=3fffc00
PULSE='pin we 0; wait 65; pin we 1'
# The data lines start at pin 10, so these are 70h and 90h.
ASK="pin cle 1; drive $IO 1c000; $PULSE; wait 20; pin cle 0; release $IO"
ID="pin cle 1; drive $IO 24000; $PULSE; wait 35; pin cle 0; pin ale 1; drive $IO 0; $PULSE"
ID="$ID; wait 20; pin ale 0; release $IO"
SAMPLE="pin re 0; wait 80; sample $IO; pin re 1"
AT_REST="pin ce 1; pin we 1; pin re 1; pin cle 0; pin ale 0; release $IO"

fresh "$AT_REST"
gives "$ASK; wait 80; $SAMPLE; wait 100; $ID; wait 100; $SAMPLE; wait 20; $SAMPLE" '30000 1c00 15000'

needs_gap tWP 65 "pin cle 1; drive $IO 1c000; wait 50; pin we 0" 'pin we 1' "$AT_REST"
needs_gap tDS 50 "pin cle 1; pin we 0; wait 65; drive $IO 1c000" 'pin we 1' "$AT_REST"
needs_gap tDH 20 "pin cle 1; drive $IO 1c000; $PULSE" 'pin cle 0' "$AT_REST"
needs_gap tWH 35 "pin cle 1; drive $IO 1c000; pin we 0; wait 99; pin we 1" 'pin we 0' "$AT_REST"
needs_gap tWHR 80 "$ASK" 'pin re 0' "$AT_REST"
needs_gap tRP 80 "$ASK; wait 80; pin re 0" 'pin re 1' "$AT_REST"
needs_gap tREA 80 "$ASK; wait 80; pin re 0" "sample $IO" "$AT_REST"
needs_gap tREH 20 "$ASK; wait 80; pin re 0; wait 99; pin re 1" 'pin re 0' "$AT_REST"
needs_gap tRHZ 80 "$ASK; wait 80; $SAMPLE" "drive $IO 0" "$AT_REST"
needs_gap tRHW 100 "$ASK; wait 80; $SAMPLE" 'pin we 0' "$AT_REST"
trips bus-contention "$ASK; wait 80; drive $IO 0; pin re 0" "$AT_REST"
trips latch-changed-in-cycle 'pin we 0; pin cle 1' "$AT_REST"
trips both-latches-high "pin cle 1; pin ale 1; drive $IO 1c000; $PULSE" "$AT_REST"
trips data-not-driven "pin cle 1; drive 3fc00 1c000; $PULSE" "$AT_REST"

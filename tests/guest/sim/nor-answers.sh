# SPDX-License-Identifier: GPL-2.0-only
# The NOR simulator answers as the datasheets say, at the times that they give.
# needs: nor
# shellcheck shell=dash source=tests/guest/sim/nor.inc

. /src/tests/guest/sim/nor.inc

# answers WHAT STEPS REPLY: from a fresh chip
answers() {
	echo "release f" >"$SIM/bus"
	echo 1 >"$SIM/rollback"
	by_hand "wait 1000; $2"
	assert_eq "$(sim_get bus)" "$3" "$1"
}

use_part hy29lv320t
answers "ID" "$ID; r 0; r 2; r 6; w 0 f0; r 0" "00ad 227e 5a00 ffff"
answers "query" "w aa 98; r 20; r 22; r 24; r 94; r 9e" "0051 0052 0059 0000 0003"
answers "program" "$PROGRAM; w 0 1234; r 0; r 0; wait 10819; get rdy; wait 1; get rdy; r 0" \
	"00c0 0080 0 1 1234"
answers "DQ7 turning first" "$PROGRAM; w 0 1234; wait 10950; r 0; r 0" "0040 1234"
answers "F0h as data" "$PROGRAM; w 0 f0; wait 11000; r 0" "00f0"
answers "a 1 over a 0" "$PROGRAM; w 0 0; wait 11000; $PROGRAM; w 0 1; wait 299000; r 0;\
 wait 1000; r 0; get rdy; w 0 f0; r 0" "00c0 00a0 0 0000"
answers "erase" "$ERASE; w 0 30; r 0; wait 49910; r 0; r 10000; wait 499999819; get rdy;\
 wait 1; get rdy; r 0" "0044 0008 00c8 0 1 ffff"
answers "two sectors" "$PROGRAM; w 10000 0; wait 11000; $ERASE; w 0 30; wait 49000; w 10000 30;\
 wait 1000049999; get rdy; wait 1; r 10000" "0 ffff"
answers "a reset in the window" "$PROGRAM; w 0 0; wait 11000; $ERASE; w 0 30; w 0 f0; r 0" "0000"
answers "suspend" "$ERASE; w 0 30; wait 60000; w 0 b0; wait 19999; get rdy; wait 1; get rdy;\
 r 0; r 0; r 10000; w 0 30; get rdy" "0 1 00c4 00c0 ffff 0"
answers "chip erase" "$ERASE; w aaa 10; w 0 b0; wait 31999999909; get rdy; wait 1; get rdy" "0 1"
answers "bypass" "$BYPASS; w 0 f0; w 0 a0; w 0 12; wait 11000; w 0 90; w 0 0; w 0 a0; w 2 34; r 0; r 2" \
	"0012 ffff"
answers "OTP" "$OTP; $PROGRAM; w 3fc000 12; wait 11000; w 0 f0; r 3fc000; $ID; w 0 0; r 3fc000" \
	"0012 ffff"
answers "locked OTP" "$OTP; w 0 60; w 3fc004 60; wait 150000; w 3fc004 40; r 3fc004; w 0 f0;\
 $PROGRAM; w 3fc000 0; wait 1000; r 3fc000" "0001 ffff"

PROTECT="pin vid 1; wait 4000; w 0 60; w 20004 60; wait 150000; w 20004 40; pin vid 0; wait 500; w 0 f0"
answers "a group" "$PROTECT; $ID; r 4; r 10004; r 30004; r 40004" "5a00 5a01 5a01 5a00"
answers "a protected word" "$PROTECT; $PROGRAM; w 10000 0; get rdy; wait 1000; r 10000" "0 ffff"
answers "a protected sector" "$PROTECT; $ERASE; w 10000 30; wait 99999; get rdy; wait 1; get rdy" "0 1"
answers "VID" "$PROTECT; pin vid 1; wait 4000; $PROGRAM; w 10000 0; wait 11000; r 10000" "0000"
answers "ACC" "$PROTECT; pin acc 1; wait 250; w 0 a0; w 10000 0; wait 7000; r 10000" "0000"
answers "WP#" "pin wp 0; $PROGRAM; w 3f0000 0; wait 11000; $PROGRAM; w 3efffe 0; wait 11000;\
 r 3f0000; r 3efffe" "ffff 0000"
sim_set timing max
answers "the longest program" "$PROGRAM; w 0 0; wait 299999; get rdy; wait 1; get rdy" "0 1"

use_part upd29f032203alt
answers "ID in one bank" "$UNLOCK; w 300aaa 90; r 300000; r 300002; r 2ff000" "0010 2250 ffff"
answers "the query's banks" "w aa 98; r 94; r 9e" "0030 0003"
answers "status in one bank" "$ERASE; w 0 30; r 2ffffe; r 300000" "00c0 ffff"
answers "an erase in both banks" "$ERASE; w 0 30; w 310000 30; r 300000" "00c0"
answers "resume by bank" "$ERASE; w 0 30; w 0 b0; w 300000 30; get rdy; w 0 30; get rdy" "1 0"
answers "program suspend" "$PROGRAM; w 0 0; w 0 b0; wait 1000; r 2; w 0 30; wait 11000; r 0" "ffff 0000"
answers "WP#" "pin wp 0; $PROGRAM; w 3fc000 0; wait 11000; $PROGRAM; w 3fbffe 0; wait 11000;\
 r 3fc000; r 3fbffe" "ffff 0000"

use_part upd29f032204alb
MARKED="$OTP; $PROGRAM; w 0 12; wait 11000"
answers "ID and reset in OTP mode" "$MARKED; r 0; $ID; w 0 f0; r 0" "0012 ffff"
answers "OTP mode after a verify" "$MARKED; w 0 60; w 4 40; r 4; w 0 f0; r 0; $OTP; r 0" \
	"0000 0000 0012"
answers "WP# as a lock" "pin wp 0; $ID; r 4; r 2004; r 4004" "5a01 5a01 5a00"

# quirk NAME STEPS REPLY-WITHOUT REPLY-WITH
quirk() {
	answers "no $1" "$2" "$3"
	sim_set quirks "$1"
	answers "$1" "$2" "$4"
	sim_set quirks none
}

SUSPENDED="$ERASE; w 20000 30; w 20000 b0"
quirk deaf-suspend "$SUSPENDED; w aa 98; r 20" 0051 ffff
quirk deaf-suspend "$MARKED; $ID; w 0 0; $SUSPENDED; $OTP; r 0" 0012 ffff
quirk suspend-one-bank "$SUSPENDED; $PROGRAM; w 300000 12; wait 11000; r 300000" 0012 ffff
quirk bypass-one-bank "$BYPASS; w 0 a0; w 300000 ffff; wait 11000; w 0 f0; wait 11000; r 0" ffff 00f0
quirk exit-by-reset "$MARKED; $ID; w 0 0; w 0 f0; r 0" ffff 0012
quirk quiet-window "$ERASE; w 0 30; r 0; r 0" "0044 0000" "0080 0080"
quirk no-otp-lock "$OTP; w 0 60; w 4 40; r 4" 0000 ffff
quirk wp-in-verify "pin wp 0; pin vid 1; wait 4000; w 0 60; w 4 40; r 4" 0000 0001

use_part upd29f032204alb+x8
answers "byte mode" "$ID; r 0; r 2; w 0 f0; $PROGRAM; w 1 12; wait 11000; r 0; r 1" "10 5f ff 12"
answers "A-1 in an unlock" "w aaa aa; w 554 55; w aaa 90; r 0" "ff"
answers "A-1 in a query" "w ab 98; r 20; w aa 98; r 20; r 21" "ff 51 00"

use_part hy29lv320b+pair
sim_set faulty_chips 2
sim_set lag_percent 100
answers "chips that finish apart" "$PROGRAM; w 0 56781234; wait 11000; r 0; get rdy; wait 11000; r 0" \
	"00c01234 0 56781234"
assert_eq "$(nor-io peek "$SIM/array" 0x400000 2)" 7856 "the second chip's cells"

# cut_erase PHASE: counts how many bytes of a sector of 5Ah are 5Ah, and how many 00h
cut_erase() {
	nor-io repeat 0x5a 0x2000 | nor-io write "$SIM/array" 0x4000
	sim_set cut_phase "$1"
	sim_set cut_after 1
	by_hand "$ERASE; w 4000 30"
	sim_set power 1
	nor-io read "$SIM/array" 0x4000 0x2000 >sector.bin
	old=$(tr -cd Z <sector.bin | wc -c)
	zeroed=$(tr -cd '\0' <sector.bin | wc -c)
}

use_part hy29lv320b
sim_set tear half
cut_erase zeroing
assert_ge $((old + zeroed)) 8190 "bytes either old or zeroed"
assert_ge "$old" 1 "old bytes"
assert_ge "$zeroed" 1 "zeroed bytes"
cut_erase erasing
assert_le $((old + zeroed)) 200 "bytes either old or zeroed"

nor_unload
for wrong in part=hy29lv160 width=8 interleave=3 byte_order=middle; do
	assert_fails modprobe nor29sim "$wrong"
done
assert_log 'unknown part hy29lv160'
assert_log 'hy29lv320b has no x8 mode'

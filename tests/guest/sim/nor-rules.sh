# SPDX-License-Identifier: GPL-2.0-only
# Each rule of the NOR simulator trips, and the nearest legal sequence does not.
# needs: nor
# shellcheck shell=dash source=tests/guest/sim/nor.inc

. /src/tests/guest/sim/nor.inc

# try STEPS: from a fresh chip; leaves the broken rules in $broken
try() {
	echo 0 >"$SIM/power"
	echo "release f" >"$SIM/bus"
	echo 1 >"$SIM/rollback"
	echo 0 >"$SIM/breaches"
	by_hand "wait 1000; $1"
	broken=$(sim_get rules)
}

# rule NAME WRONG-STEPS RIGHT-STEPS
rule() {
	expect_breach "$1"
	try "$2"
	assert_eq "$broken" "$1 1" "what '$2' broke"
	try "$3"
	assert_eq "$broken" "" "what '$3' broke"
}

use_part hy29lv320b
SUSPENDED="$ERASE; w 20000 30; wait 60000; w 20000 b0; wait 20000"
VID="pin vid 1; wait 1000"
ALL_GROUPS=$(for at in 0 4000 6000 8000 10000 3f0000 $(seq 262144 262144 3932160 | xargs printf '%x '); do
	printf 'w %x 60; wait 150000; ' $((0x$at + 4))
done)

rule bus-address "r 400000" "r 3ffffe"
rule bus-address "w 1 f0" "w 2 f0"
rule command-while-busy "$PROGRAM; w 0 0; wait 10800; $AA" "$PROGRAM; w 0 0; wait 11000; $AA"
rule command-while-busy "$ERASE; w 0 30; wait 60000; w aa 98" "$ERASE; w 0 30; wait 60000; w 0 f0"
FAILED="$PROGRAM; w 0 0; wait 11000; $PROGRAM; w 0 1; wait 300000"
rule failure-not-reset "$FAILED; $AA" "$FAILED; w 0 f0; $AA"
rule command-in-wrong-mode "$ID; $PROGRAM" "$ID; w 0 f0; $PROGRAM"
rule command-in-wrong-mode "w aa 98; $ERASE" "w aa 98; w 0 f0; $ERASE"
rule command-in-wrong-mode "$BYPASS; w 0 f0; $ERASE" "$BYPASS; w 0 90; w 0 0; $ERASE"
rule command-in-wrong-mode "$OTP; $BYPASS" "$OTP; $ID; w 0 0; $BYPASS"

rule command-while-suspended "$SUSPENDED; $BYPASS" "$SUSPENDED; $ID"
rule command-while-suspended "$SUSPENDED; $ERASE" "$SUSPENDED; w aa 98"
rule command-while-suspended "$SUSPENDED; $VID; w 0 60" "$VID; w 0 60"
ERASING="$ERASE; w 0 30; wait 60000"
rule resume-before-suspended "$ERASING; w 0 b0; wait 19900; w 0 30" "$ERASING; w 0 b0; wait 20000; w 0 30"
rule program-suspended-sector "$SUSPENDED; $PROGRAM; w 2fffe 0" "$SUSPENDED; $PROGRAM; w 30000 0"

rule beyond-otp "$OTP; $PROGRAM; w 100 0" "$OTP; $PROGRAM; w fe 0"
rule main-array-in-otp-mode "$OTP; $PROGRAM; w 4000 0" "$OTP; $PROGRAM; w 4000 ffff"
rule main-array-in-otp-mode "$OTP; $ERASE; w 4000 30" "$OTP; $ERASE; w 0 30"
rule main-array-in-otp-mode "$OTP; $ERASE; w aaa 10" "$OTP; $ERASE; w 0 30"
rule main-array-in-otp-mode "$OTP; w 0 60; w 4004 60; wait 150000" "$OTP; w 0 60; w 4 60; wait 150000"
LEFT_OTP="$OTP; $ERASE; w 0 30; w 0 b0; $ID; w 0 0"
rule resume-in-other-mode "$LEFT_OTP; w 0 30" "$LEFT_OTP; $OTP; w 0 30"

rule protect-without-vid "w 0 60" "$VID; w 0 60"
rule vid-ramp "pin vid 1; wait 499; w 0 f0" "pin vid 1; wait 500; w 0 f0"
rule vid-setup "pin vid 1; wait 909; w 0 60" "pin vid 1; wait 910; w 0 60"
rule vid-setup "$VID; $PROGRAM; w 0 0" "$VID; wait 3000; $PROGRAM; w 0 0"
PULSE="$VID; w 0 60; w 4 60"
rule protect-pulse "$PULSE; wait 149909; w 4 40" "$PULSE; wait 149910; w 4 40"
rule protect-pulse "$PULSE; wait 149999; pin vid 0" "$PULSE; wait 150000; pin vid 0"
rule protect-with-wp "pin wp 0; $PULSE" "pin wp 1; $PULSE"
rule verify-address "$VID; w 0 60; w 8 40" "$VID; w 0 60; w 4 40"
rule unprotect-order "$VID; w 0 60; ${ALL_GROUPS#*;*;} w 84 60" "$VID; w 0 60; $ALL_GROUPS w 84 60"
PULSE="$VID; w 0 60; $ALL_GROUPS w 84 60"
rule unprotect-pulse "$PULSE; wait 14999909; w 84 40" "$PULSE; wait 14999910; w 84 40"

ACC="pin acc 1; wait 250"
rule acc-ramp "pin acc 1; wait 249; w 0 a0" "$ACC; w 0 a0"
rule acc-not-programming "$ACC; $AA" "$ACC; w 0 a0; w 0 0"
rule acc-not-programming "$SUSPENDED; $ACC" "$ACC"
rule acc-not-programming "$OTP; $ACC" "$BYPASS; $ACC"
rule voltage-while-busy "$ACC; w 0 a0; w 0 0; wait 6999; pin acc 0" \
	"$ACC; w 0 a0; w 0 0; wait 7000; pin acc 0"
rule pin-conflict "pin wp 0; $ACC" "pin wp 0; pin wp 1; $ACC"
rule pin-conflict "$VID; pin reset 0" "$VID; pin vid 0; pin reset 0"
rule pin-conflict "$VID; $ACC" "$VID; pin vid 0; $ACC"

RESET="pin reset 0; wait 500; pin reset 1"
rule reset-pulse "pin reset 0; wait 499; pin reset 1" "$RESET"
rule access-in-reset "pin reset 0; wait 500; r 0" "$RESET; wait 50; r 0"
rule reset-recovery "$RESET; wait 49; r 0" "$RESET; wait 50; r 0"
rule reset-recovery "$PROGRAM; w 0 0; $RESET; wait 19499; r 0" "$PROGRAM; w 0 0; $RESET; wait 19500; r 0"

# Hynix sets no least time between a resume and a suspend. NEC does.
try "$SUSPENDED; w 20000 30; w 20000 b0"
assert_eq "$broken" "" "what a quick suspend broke on Hynix"

use_part upd29f032202alb
RESUMED="$SUSPENDED; w 20000 30"
rule erase-suspend-spacing "$RESUMED; wait 99909; w 0 b0" "$RESUMED; wait 99910; w 0 b0"
RESUMED="$PROGRAM; w 0 0; w 0 b0; wait 1000; w 0 30"
rule program-suspend-spacing "$RESUMED; wait 4909; w 0 b0" "$RESUMED; wait 4910; w 0 b0"
rule command-while-suspended "$PROGRAM; w 0 0; w 0 b0; wait 1000; $PROGRAM" "$SUSPENDED; $PROGRAM"
rule suspend-wrong-bank "$ERASE; w 0 30; w 80000 b0" "$ERASE; w 0 30; w 7fffe b0"
rule acc-not-programming "$ACC; w 0 a0; w 0 0; r 80000" "$ACC; w 0 a0; w 0 0; r 0"
PULSE="$VID; w 0 60; w 4 60"
rule protect-pulse "$PULSE; wait 249909; w 4 40" "$PULSE; wait 249910; w 4 40"

use_part generic-x8
rule unsupported-command "$BYPASS" "$ID"
rule unsupported-command "$OTP" "$PROGRAM"
rule unsupported-command "w 0 60" "w 0 f0"
rule unsupported-command "$ERASE; w 0 30; w 0 b0" "$ERASE; w 0 30"
rule unsupported-command "pin acc 1" "pin wp 0"

# SPDX-License-Identifier: GPL-2.0-only
# The probe recovers a chip from any state that a warm reset can leave, and changes no data.
# variants: hy29lv320b+bare upd29f032202alt+bare hy29lv320t upd29f032204alb+x8+map
# variants: upd29f032203alb+pair+bare hy29lv320t+big+map upd29f032203alt
# long: hy29lv320t+big+map upd29f032203alt
# long: hy29lv320b+bare upd29f032203alb+pair+bare upd29f032204alb+x8+map
# timeout: 240
# shellcheck shell=dash

read_otp() {
	by_hand "$OTP; r $(printf %x "$OVERLAY"); $ID; $(cycle 0 00)"
	sim_get bus
}

# recovers NAME STEPS
recovers() {
	echo "left in: $1"
	by_hand "$2"
	assert_ne "$(sim_get state)" idle "the state in $1"
	try_bind || fail "no probe from $1"
	use_first_mtd
	assert_idle "after $1"
	assert_eq "$MTD_SIZE" "$SIZE" "the size after $1"
	assert_cells_unchanged "after $1"
	assert_holds 0 start.bin
	unbind
}

# recovers_busy NAME STEPS: with erases that outlast the start of the probe
recovers_busy() {
	quick_erases 200000
	recovers "$@"
	sim_set timing none
}

nor_load "$VARIANT"
preload
# One blank sector in each bank, for erases to be caught in
LOW=$((2 * SECTOR)) HIGH=$((SIZE - 3 * SECTOR))
assert erase "$LOW"
assert erase "$HIGH"
remember_cells
nor-io read "$MTD" 0 64 >start.bin
unbind
by_hand "$OTP; $PROGRAM; $(cycle "$OVERLAY" 12); $ID; $(cycle 0 00)"
otp=$(read_otp)

recovers "the first unlock cycle" "$AA"
recovers "the second unlock cycle" "$UNLOCK"
recovers "a program command without its data" "$PROGRAM"
recovers "an erase setup" "$ERASE_SETUP"
recovers "an erase setup and one cycle" "$ERASE_SETUP; $AA"
recovers "an erase command without its sector" "$ERASE"
recovers "ID mode" "$ID"
recovers "ID mode in the upper bank" "$UNLOCK; $(cycle $((HIGH + 0xaaa * CHIPS)) 90)"
QUERY=$(cycle $((0xaa * CHIPS)) 98)
recovers "query mode" "$QUERY"
recovers "query mode within ID mode" "$ID; $QUERY"

A0=$(cycle 0 a0)
# All ones in a blank sector change nothing. Over data they fail.
ones=$(printf "%0$((2 * CHIPS * CHIP_BYTES))d" 0 | tr 0 f)
BLANK_LOW=$(printf 'w %x %s' "$LOW" "$ones")
BLANK_HIGH=$(printf 'w %x %s' "$HIGH" "$ones")
OVER_DATA=$(printf 'w %x %s' $((HIGH - SECTOR)) "$ones")
recovers "unlock bypass" "$BYPASS"
recovers "unlock bypass after a low program" "$BYPASS; $A0; $BLANK_LOW"
recovers "unlock bypass after a high program" "$BYPASS; $A0; $BLANK_HIGH"
recovers "a bypass program without its data" "$BYPASS; $A0"
recovers "half a bypass reset" "$BYPASS; $(cycle 0 90)"
recovers "a failed program" "$PROGRAM; $OVER_DATA"
recovers "a failed bypass program" "$BYPASS; $A0; $OVER_DATA"

recovers "OTP mode" "$OTP"
recovers "half an OTP exit" "$OTP; $ID"
recovers "an OTP program without its data" "$OTP; $PROGRAM"
recovers "OTP protection without its pulse" "$OTP; $(cycle 0 60)"
VID_SETUP="pin vid 1; $(cycle 0 60)"
recovers "protection mode" "$VID_SETUP; pin vid 0"
recovers "protection verify" "$VID_SETUP; $(cycle $((4 * CHIPS)) 40); pin vid 0"

for at in "$LOW" "$HIGH"; do
	ERASING="$ERASE; $(cycle "$at" 30); wait 60000"
	SUSPENDED="$ERASING; $(cycle "$at" b0); wait 20000"
	recovers_busy "an erase at $at" "$ERASING"
	recovers_busy "a suspended erase at $at" "$SUSPENDED"
done
recovers_busy "ID mode in erase suspend" "$SUSPENDED; $ID"
recovers_busy "a program without its data in erase suspend" "$SUSPENDED; $PROGRAM"
recovers_busy "a failed program in erase suspend" "$SUSPENDED; $PROGRAM; $OVER_DATA; wait 300000"
recovers_busy "OTP mode in erase suspend" "$SUSPENDED; $OTP"
if [ "$VENDOR" = nec ]; then
	PAUSED="$PROGRAM; $BLANK_LOW; $(cycle "$LOW" b0); wait 1000"
	# A suspended program shows no status, and neither does an OTP erase that is
	# suspended outside OTP mode. Looking for the second breaks a rule in the first.
	expect_breach command-while-suspended
	assert_eq "$(sim_get breaches)" 0 "breaches so far"
	recovers_busy "a suspended program" "$PAUSED"
	assert_eq "$(sim_get rules)" "command-while-suspended $CHIPS" "the broken rules"
	sim_set breaches 0
	recovers_busy "a suspended program in erase suspend" "$SUSPENDED; $PAUSED"
	recovers_busy "an erase in both banks" "$ERASE; $(cycle "$LOW" 30); $(cycle "$HIGH" 30)"
fi
assert_eq "$(read_otp)" "$otp" "the OTP area"
assert_eq "$(sim_get protected)" none "the protection"

# Resumed in the wrong mode, this would erase the boot sector under the OTP area.
OTP_SUSPENDED="$OTP; $ERASE; $(cycle "$OVERLAY" 30); wait 60000; $(cycle "$OVERLAY" b0); wait 20000"
recovers_busy "an OTP erase" "$OTP; $ERASE; $(cycle "$OVERLAY" 30)"
recovers_busy "a suspended OTP erase" "$OTP_SUSPENDED"
recovers_busy "an OTP erase suspended outside OTP mode" "$OTP_SUSPENDED; $ID; $(cycle 0 00)"

# And this one the OTP area.
by_hand "$OTP; $ERASE; $(cycle "$OVERLAY" 30); $PROGRAM; $(cycle "$OVERLAY" 12); $ID; $(cycle 0 00)"
by_hand "$ERASE; $(cycle "$OVERLAY" 30)"
remember_cells
bind
nor-io read "$MTD" 0 64 >start.bin
unbind
recovers_busy "OTP mode over a suspended boot sector" \
	"$ERASE; $(cycle "$OVERLAY" 30); wait 60000; $(cycle "$OVERLAY" b0); wait 20000; $OTP"
assert_eq "$(read_otp)" "$otp" "the OTP area"

sim_set fail_erase 1
by_hand "$ERASE; $(cycle "$HIGH" 30)"
remember_cells
recovers "a failed erase" "r 0"

bind
assert_usable "$HIGH"
assert_eq "$(sim_get breaches)" 0 "breaches since the suspended program"

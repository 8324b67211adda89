# SPDX-License-Identifier: GPL-2.0-only
# nor29 beside the kernel's cfi_cmdset_0002 on the same simulated chips.
# It reports what each does, and holds nor29 to its promises. Speed is left to the benchmark.
# variants: cfi_probe nor29
# long: yes
# shellcheck shell=dash

# report TOPIC RESULT [WHAT NOR29 PROMISES]
report() {
	note "$VARIANT: $1: $2"
	[ "$VARIANT" != nor29 ] || [ $# -lt 3 ] || assert_eq "$2" "$3" "$1"
}

use_part() {
	[ -z "${SIM-}" ] || nor_unload
	nor_insert "$1" chip_driver="$VARIANT" timing=typical
	nor_find
}

outcome() {
	if "$@" >/dev/null 2>&1; then echo success; else echo error; fi
}

# probe_from NAME STEPS
probe_from() {
	local found=yes

	[ ! -e "$DEVICE/driver" ] || unbind
	sim_set power 0
	sim_set power 1
	by_hand "$2"
	try_bind 2>/dev/null || found=no
	report "probe from $1" "found $found, chip left $(sim_get state)" "found yes, chip left idle"
}

# column LINE FIELD: of what nor-race printed
column() {
	sed -n "$1p" race.log | cut -d' ' -f"$2"
}

# Only the kernel's driver may break rules here.
[ "$VARIANT" = nor29 ] || allow_breach .
modprobe -a nor29 cfi_probe cfi_cmdset_0002

use_part hy29lv320b
sim_set erase_us 5000
report "user OTP areas" "$(flash_otp_info -u "$MTD" 2>/dev/null | grep -c 'size = ' || true)" 1
report "lock status" "$(outcome nor-io locks "$MTD")" success

sim_set fail_program 1
sim_set fail_again 1
sim_set stats 0
nor-race "$MTD" failing-write $((2 * SECTOR)) 2 >race.log
report "us to report a program that fails after 300 us" "$(column 1 2), in $(counted failures) tries"
sim_set fail_again 0
sim_set fail_program 0

assert put $((0x80002)) 0000
sim_set protected 0x80000
report "erasing a protected sector whose first word is FFh" "$(outcome erase 0x80000)" error

probe_from "unlock bypass" "$BYPASS"
probe_from "OTP mode" "$OTP"
probe_from "erase suspend" "$ERASE; w 20000 30; wait 60000; w 20000 b0; wait 20000"

for bank in other same; do
	use_part upd29f032204alb
	[ $bank = other ] && at=$BANK_EDGE || at=$((3 * SECTOR))
	if ! RACE_LIMIT_MS=1000 nor-race "$MTD" erase $((2 * SECTOR)) "$SECTOR" read="$at" >race.log; then
		report "erase under reads in the $bank bank" "error, $(sim_get rules | xargs)" success
		continue
	fi
	report "a 500 ms erase under up to 1 s of reads in the $bank bank" \
		"$(($(column 1 2) / 1000)) ms, $(counted suspends) suspends, $(column 2 2) reads"
	report "rules broken" "$(sim_get rules | xargs)" ""
	[ $bank = same ] || [ "$VARIANT" != nor29 ] || assert_count suspends 0
done

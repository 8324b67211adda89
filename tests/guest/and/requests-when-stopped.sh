# SPDX-License-Identifier: GPL-2.0-only
# Once the driver has stopped the chip for a sleep or a shutdown, no sysfs request reaches it.
# variants: hn29w6411a
# needs: and restore-drill
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/table.inc

# assert_held COMMAND...
assert_held() {
	assert modprobe restore_drill "device=${DEVICE##*/}"
	sim_set ops 0
	assert_fails_with shutdown "$@"
	assert_eq "$(sim_get ops)" 0 'programs and erases'
	rmmod restore_drill
}

and_load
write_kept_data
cat "$DEVICE/table" >saved
assert_held ask retest 1
ask retest 1

cat "$DEVICE/table" >saved
lose_table
assert_held ask format erase
assert_held send restore saved
assert_held send restore_stale saved
send restore saved
use_first_mtd
assert_holds 0 kept

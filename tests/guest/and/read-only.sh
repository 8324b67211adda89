# SPDX-License-Identifier: GPL-2.0-only
# A chip that is read-only, by parameter or by property, is read and never written.
# variants: hn29w6411a
# shellcheck shell=dash

and_load
random_file data "$BLOCK"
put 0 data
# A flipped bit in every table sector, which a writable chip would refresh.
pool 0 | awk '$2 == 65534 { print 0, $1, 900 }' >"$SIM/flip"
get_sectors 0 0 16384 >image

check() {
	assert_eq "$(chip_state)" read-only
	assert_holds 0 data
	assert_fails flash_erase "$MTD" 0 1
	assert_fails put "$PAGES" data
	assert_fails mtd-page "$MTD" mark-bad 0
	assert_eq "$(sim_get ops)" 0 'programs and erases'
	and_stop
}

sim_set ops 0
DRIVER_ARGS=read_only=1 driver_reload
check

and_insert read_only=1
put_sectors 0 0 <image
and_start
check

and_insert read_only=1
and_start
assert_refused no-table
assert_fails_with 'Read-only' ask format erase
assert_eq "$(sim_get ops)" 0 'programs and erases'

# SPDX-License-Identifier: GPL-2.0-only
# A missing chip, another chip or a missing pin is refused with the cause.
# variants: hn29v25611a
# shellcheck shell=dash

# refused MESSAGE PARAMETER...
refused() {
	local message="$1"

	shift
	log_clear
	and_insert "$@"
	assert_log "$message"
	assert_eq "$(grep -c ^mtd /proc/mtd) $(sim_get ops)" '0 0' 'MTD devices and writes'
	rmmod andsim
}

driver_load andsim
refused 'has ID 07 9a, the HN29W6411A has 07 92' claim=hn29w6411a
refused 'has ID 07 92' part=hn29w6411a claim=hn29v25611a
refused 'no HN29W12814A answers' part=hn29w6411a claim=hn29w12814a
refused 'names no known part' part=hn29w6411a claim=hn29x
refused 'cannot get ce-gpios' part=hn29w6411a unwired=ce
for pin in oe we cde sc; do
	refused "cannot get $pin-gpios" part=hn29w6411a bus=gpio unwired=$pin
done

driver_unload andsim
for level in 00 ff; do
	and_insert part=hn29w6411a
	sim_set dead_bus $level
	log_clear
	driver_load andsim
	assert_log 'no HN29W6411A answers; check the wiring'
	assert_eq "$(grep -c ^mtd /proc/mtd)" 0 'MTD devices'
	and_stop
done

# SPDX-License-Identifier: GPL-2.0-only
# A missing chip, another chip or a missing pin is refused with the cause.
# variants: hn29v25611a
# shellcheck shell=dash

driver_load andsim
probe_fails 'has ID 07 9a, the HN29W6411A has 07 92' claim=hn29w6411a
probe_fails 'has ID 07 92' part=hn29w6411a claim=hn29v25611a
probe_fails 'no HN29W12814A answers' part=hn29w6411a claim=hn29w12814a
probe_fails 'names no known part' part=hn29w6411a claim=hn29x
probe_fails 'cannot get ce-gpios' part=hn29w6411a unwired=ce
for pin in oe we cde sc; do
	probe_fails "cannot get $pin-gpios" part=hn29w6411a bus=gpio unwired=$pin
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

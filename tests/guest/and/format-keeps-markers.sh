# SPDX-License-Identifier: GPL-2.0-only
# Until a format on request has stored its table, the markers are the only record of the good
# sectors. A power cut costs none of them, and a failing supply none of the spares'.
# variants: hn29w6411a
# shellcheck shell=dash disable=SC2046 source=/dev/null
. /src/tests/guest/and/table.inc

markers() {
	get_sectors 0 "$HOMES" 640 | hexdump -v -e "$SECTOR/1 \"%02x\" \"\\n\"" |
		grep -c "^.\{$((2 * PAGE))\}1c71c71c71c7"
}

insert_unbound
for home in $(seq 10); do
	get_sectors 0 "$home" | tail -c "$OOB" >oob
	yes foreign | head -c "$PAGE" | cat - oob | put_sectors 0 "$home"
done
bind
assert_refused foreign-data
before=$(markers)
get_sectors 0 "$HOMES" 20 >first-spares

sim_set cut_mode clean
sim_set cut_after 2
assert_fails ask format erase
sim_set power 1
assert_eq "$(markers)" "$before" 'markers in the pool after a cut'

sim_set fail_next '1 once repeat'
assert_fails_with 'Remote I/O' ask format erase
assert_ge "$(markers)" $((before - 23)) 'markers in the pool after a failing supply'
get_sectors 0 "$HOMES" 20 >now
assert_same now first-spares

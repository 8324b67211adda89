# SPDX-License-Identifier: GPL-2.0-only
# An old table in a retired sector is invalidated. If that fails, later probes add no more to it.
# variants: hn29w6411a
# shellcheck shell=dash disable=SC2046 source=/dev/null
. /src/tests/guest/and/table.inc

and_load
set -- $(live_sectors 0)
stubborn=$1
# An erase that fails right after another is diagnosed before its sector is retired.
sim_set fail "0 $stubborn unchanged"
sim_set fail "0 $5 erase unchanged"
sim_set fail "0 $6 erase unchanged"
mark_bad 3
assert_eq "$(health grown_bad)" 3 'retired sectors'
for sector in "$5" "$6"; do
	assert_ne "$(get_sectors 0 "$sector" | head -c 8 | tr -d '\0')" HITANDBT "sector $sector"
done

sim_set stats 0
rebind
assert_commands erase=1

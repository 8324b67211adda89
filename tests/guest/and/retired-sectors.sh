# SPDX-License-Identifier: GPL-2.0-only
# A retired sector gets no needless program: not at each probe if it keeps an old table, and
# not as a test sector after a re-test that was cut short. One that can be invalidated is.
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

# Each of the three takes seven operations. The power fails in the update that follows.
sim_set fail clear
sim_set cut_mode clean
sim_set cut_after 22
assert_fails ask retest 1
sim_set power 1
get_sectors 0 "$stubborn" >before
sim_set fail_next '1 once repeat'
assert_fails_with 'Remote I/O' mark_bad 4
get_sectors 0 "$stubborn" >after
assert_same before after

# SPDX-License-Identifier: GPL-2.0-only
# If the first table had to go to spares, no page is put on top of it.
# variants: hn29w6411a
# shellcheck shell=dash disable=SC2046,SC2153 source=/dev/null
. /src/tests/guest/and/table.inc

and_load
kept_sectors 0 >kept-for-table
set -- $(pool 0 | awk '$2 == 65535 { print $1 }')
# This page is in a spare at the far end of the pool, so its next spare is at the start.
page=$(pool 0 | awk '$2 < 16384 { home = $2 } END { print home }')
and_stop

and_insert
awk '{ print 0, $1, 9 }' kept-for-table >"$SIM/flip"
and_start
assert_eq "$(get_sectors 0 "$2" | head -c 8)" HITANDBT 'the second spare'

random_file data "$PAGE"
sim_set fail "$(locate "$page") program"
sim_set fail "0 $1"
put "$page" data
assert_eq "$(health grown_bad)" 2 'retired sectors'
assert_ne "$(locate "$page")" "0 $2" 'the place of the page'
rebind
assert_holds "$page" data

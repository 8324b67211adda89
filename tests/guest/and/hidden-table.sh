# SPDX-License-Identifier: GPL-2.0-only
# An old table that one probe cannot see never comes back. The first update after a probe erases
# every free table sector, and so finds those that are worn.
# variants: hn29v25611a
# shellcheck shell=dash disable=SC2046 source=/dev/null
. /src/tests/guest/and/table.inc

toggle_magic() {
	for sector in $old; do
		sim_set flip "0 $sector $(seq 0 3 40 | xargs)"
	done
}

and_load
old=$(live_sectors 0)
for sector in $old; do
	get_sectors 0 "$sector" >"old$sector"
done
mark_bad 3
unbind
for sector in $old; do
	put_sectors 0 "$sector" <"old$sector"
done
toggle_magic
bind
sim_set fail "0 $(kept_sectors 0 | tail -n 1) erase"
mark_bad 4
assert_eq "$(health grown_bad)" 1 'retired sectors'

destroy_table 377 0 $(live_sectors 0)
toggle_magic
bind
assert_refused no-table

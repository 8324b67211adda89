# SPDX-License-Identifier: GPL-2.0-only
# A cut in restore_stale can leave the table that it replaced. A page in a spare that only this
# table lists is the only copy, and the probe must not take it for one that a re-test has moved.
# variants: hn29v25611a
# shellcheck shell=dash disable=SC2046 source=/dev/null
. /src/tests/guest/and/table.inc

and_load
cat "$DEVICE/table" >stale
write_kept_data
spare=$(locate 2 | cut -d' ' -f2)
get_sectors 0 "$spare" | head -c "$PAGE" >page
replaced=$(live_sectors 0)
for sector in $replaced; do
	get_sectors 0 "$sector" >"table-$sector"
done

lose_table
assert send restore_stale stale
use_first_mtd
# These move the table to other sectors, and give it a higher number.
for block in 5 6 7; do
	mark_bad "$block"
done

unbind
for sector in $replaced; do
	put_sectors 0 "$sector" <"table-$sector"
done
bind
assert_eq "$(mtd_attr bad_blocks)" 3 'bad blocks'
get_sectors 0 "$spare" | head -c "$PAGE" >found
assert_same found page

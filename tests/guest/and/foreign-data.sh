# SPDX-License-Identifier: GPL-2.0-only
# A chip with someone else's data is never written until it is formatted on request.
# variants: hn29v25611a hn29w12814a
# shellcheck shell=dash

and_insert factory_bad=20
# One used sector, marker and all, on the last die. The other die is fresh.
sector=$(seq 700 720 | while read -r n; do
	grep -qx "$((DIES - 1)) $n" "$SIM/factory_bad" || echo "$n"
done | head -n 1)
{
	head -c "$PAGE" /dev/urandom
	get_sectors $((DIES - 1)) "$sector" | tail -c "$OOB"
} >theirs
put_sectors $((DIES - 1)) "$sector" <theirs
and_start
assert_refused foreign-data
assert_fails_with 'No data' cat "$DEVICE/table"
nanddump -q --oob --noecc -s $((((DIES - 1) * 16384 + sector) * PAGE)) -l "$PAGE" -f dump "$MTD"
assert_same dump theirs

assert_fails_with 'Invalid argument' ask format yes
assert_log 'format takes'
assert_eq "$(sim_get ops)" 0 'programs and erases'

ask format erase
use_first_mtd
assert_eq "$(chip_state) $(health factory_bad)" "ready $((20 * DIES))"
filled 377 "$PAGE" >blank
assert_holds $((sector * DIES + DIES - 1)) blank
exercise
assert_fails_with 'File exists' ask format erase
assert_holds 0 second

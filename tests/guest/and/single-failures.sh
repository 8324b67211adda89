# SPDX-License-Identifier: GPL-2.0-only
# A failure that happens once costs no spare if both dies have it together, and no eraseblock
# if there is no spare.
# variants: hn29w12814a
# shellcheck shell=dash disable=SC2046 source=/dev/null
. /src/tests/guest/and/table.inc

and_load
random_file data $((2 * PAGE))
erase_blocks 0 3
sim_set fail "$(locate 0) program once"
sim_set fail "$(locate 1) program once"
put 0 data
assert_holds 0 data
assert_eq "$(health grown_bad)" 0 'retired sectors'

pool 0 | awk '$2 == 65535 { print 0, $1 }' >"$SIM/fail"
sim_set fail "$(locate "$PAGES") program"
assert_fails_with 'Input/output' put "$PAGES" data
rebind
sim_set fail "$(locate $((2 * PAGES))) program once"
put $((2 * PAGES)) data
assert_holds $((2 * PAGES)) data

# SPDX-License-Identifier: GPL-2.0-only
# With the table and the markers gone, only erase-trust-blank formats the chip.
# variants: hn29v25611a hn29w12814a
# shellcheck shell=dash

and_insert factory_bad=0
filled 377 $((700 * SECTOR)) | put_sectors 0 0
and_start
assert_refused no-table

assert_fails_with 'No space' ask format erase
assert_log 'cannot format die 0: 700 sectors have no good-sector marker'
assert_eq "$(sim_get ops)" 0 'programs and erases'

ask format erase-trust-blank
use_first_mtd
assert_eq "$(chip_state) $(health factory_bad)" 'ready 0'
exercise

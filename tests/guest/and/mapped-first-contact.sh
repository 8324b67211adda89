# SPDX-License-Identifier: GPL-2.0-only
# Through memory-mapped windows, a factory-fresh chip gets the table that it gets through regmaps.
# variants: hn29w6411a
# long: yes
# shellcheck shell=dash

and_load
pool 0 >expected
and_stop

log_clear
and_insert mapped=1
and_start
assert_log 'scanning for bad sectors'
assert_ge "$(accesses data-read8)" $((6 * 16384)) 'bytes of markers read'
assert_eq "$(health factory_bad)" 327 'factory-bad sectors'
pool 0 >found
assert_same found expected

# SPDX-License-Identifier: GPL-2.0-only
# A first access that outlasts the datasheet's time is waited for on RDY/Busy, and
# one that never ends gives no data. A pin that cannot be read does not cut it short.
# variants: hn29v25611a
# shellcheck shell=dash

and_load timing=typical
random_file data $((2 * PAGE))
sim_set fetch_us 200
put 0 data
assert_ge "$(counter program4)" 1 'rewrites'
assert_holds 0 data

sim_set ready_unreadable 1
put 0 data
assert_holds 0 data
sim_set ready_unreadable 0

sim_set fetch_us 5000
assert_fails_with 'timed out' get 0 1
assert_fails_with 'timed out' put 0 data
sim_set fetch_us 0
assert_holds 0 data
assert_eq "$(health grown_bad)" 0 'grown-bad sectors'

# SPDX-License-Identifier: GPL-2.0-only
# The probe ends a half-entered erase, which gives no status, on any wiring.
# variants: hn29v25611a,reset_pin=0 hn29w6411a,ready_pin=0 hn29w12814a,ready_pin=0,reset_pin=0
# shellcheck shell=dash

and_load timing=typical
random_file data $((2 * PAGE))
put 0 data
unbind
sim_set bus 'pin ce0 0; w command 20; w address 0; w address 0; pin ce0 1; wait 200'
sim_set ops 0
bind
assert_holds 0 data
assert_eq "$(sim_get ops)" 0 'programs and erases'

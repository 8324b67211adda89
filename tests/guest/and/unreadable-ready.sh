# SPDX-License-Identifier: GPL-2.0-only
# RDY/Busy that its controller cannot read is not taken for "ready": a probe waits for
# an erase in progress and ends a half-entered one, and requests go by the status.
# variants: hn29v25611a,reset_pin=0
# shellcheck shell=dash

and_load
random_file data $((2 * PAGE))
put 0 data
unbind
sim_set timing max
sim_set ready_unreadable 1
sim_set bus "pin ce0 0; w command 20; w address 0; w address 1; w command b0; wait 200; pin ce0 1"
bind
assert_holds 0 data
put "$PAGES" data
assert_holds "$PAGES" data

unbind
sim_set bus 'pin ce0 0; w command 20; w address 0; w address 0; pin ce0 1; wait 200'
bind
assert_holds 0 data

# SPDX-License-Identifier: GPL-2.0-only
# A warm reset leaves the GPIOs in the middle of a write cycle. The probe ends that cycle with
# the byte that was meant, and not with whatever released data lines would float to.
# variants: hn29w6411a,bus=gpio
# shellcheck shell=dash

BOARD=bus=mmio and_load
random_file data "$PAGE"
put 0 data
get_sectors 0 0 16384 >image
and_stop
and_insert
put_sectors 0 0 <image
and_start
unbind

# An erase of page 0, as far as the first half of its last address cycle.
pulse='pin we 0; wait 100; pin we 1; wait 100'
sim_set bus "pin ce0 0; wait 200; drive ff 20; $pulse; pin cde 1; drive ff 0; $pulse; pin we 0; wait 100"
sim_set ops 0
bind
assert_eq "$(sim_get ops)" 0 'programs and erases'
assert_holds 0 data

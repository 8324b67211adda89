# SPDX-License-Identifier: GPL-2.0-only
# A panic cannot wake a parent bus, so that bus sleeps only on a board that has no panic write.
# needs: superand erase-drill
# shellcheck shell=dash

load_chip timing=none erase_size=$((2 * SECTOR)) bus_pm=1
blank_file blank "$ERASE_SIZE"
preload data "$ERASE_SIZE"
wait_until 2 chip_mode_is 'deep-standby-.*'
sleep 1
assert_eq "$(drill_erase 0 1)" '0 unknown' 'the result of an erase in a panic'
assert_holds "$SIM/array" 0 blank
unbind
sleep 1
assert_eq "$(sim_get dead_bus)" asleep 'the bus with no driver'

rmmod superandsim
load_chip timing=none erase_size=$((2 * SECTOR)) bus_pm=1 gpio_sleeps=1
preload data "$ERASE_SIZE"
sleep 1
assert_eq "$(sim_get dead_bus)" asleep 'the bus of an idle chip whose GPIOs sleep'
assert_holds "$MTD" 0 data
sleep 1
unbind

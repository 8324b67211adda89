# SPDX-License-Identifier: GPL-2.0-only
# If the chip stays busy while the probe refreshes the table, the data can still be read.
# The first write then makes up for the refresh.
# variants: hn29v25611a hn29w12814a
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/table.inc

and_load
write_kept_data
sector=$(live_sectors 0 | head -n 1)
unbind
sim_set flip "0 $sector 1000"
sim_set stuck 1
log_clear
bind
assert_log 'refreshing the table'
assert_log 'stays busy'
assert_eq "$(chip_state)" ready state
assert_holds 0 kept

erase_blocks 1 1
put "$PAGES" kept
log_clear
power_cycle
assert_no_log 'refreshing the table'
assert_holds "$PAGES" kept

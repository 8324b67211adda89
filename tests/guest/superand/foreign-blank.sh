# SPDX-License-Identifier: GPL-2.0-only
# A write is not acknowledged over a page that other software programmed with FFh.
# shellcheck shell=dash

load_chip
unbind
sim_set bus 'pin ce 0; pin wp 1; wait 200; w command 80; w address 0 4; w data ff 512; w command 10; wait 50000000; pin wp 0; pin ce 1'
bind

random_file data "$SECTOR"
expect_breach page-programmed-twice
assert_fails_with 'File exists' put data "$MTD" 0
assert_log 'the sector is not erased'

erase 0
put data "$MTD" 0
assert_holds "$MTD" 0 data

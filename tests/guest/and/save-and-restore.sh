# SPDX-License-Identifier: GPL-2.0-only
# A saved table brings back a chip that has lost its own; a wrong file does not.
# variants: hn29v25611a hn29w12814a
# newest-variants: hn29v25611a
# guests: stock newest
# shellcheck shell=dash

and_load
cp "$DEVICE/table" stale
random_file data $((4 * BLOCK))
erase_blocks 0 4
sim_set fail_next 10
put 0 data
cp "$DEVICE/table" saved
assert_eq "$(wc -c <saved)" $((1432 * DIES))
assert_fails_with 'File exists' send restore saved

lose_table
assert_fails test "$(chip_state)" = ready
assert_refused "$(chip_state)"

head -c 1000 saved >short
assert_fails_with 'Invalid argument' send restore short
cp saved damaged
printf '\125\252' | dd of=damaged bs=1 seek=$((1432 * DIES - 500)) conv=notrunc
assert_fails_with 'Invalid argument' send restore damaged
assert_fails_with Stale send restore stale
assert_eq "$(sim_get ops)" 0 'programs and erases'

send restore saved
use_first_mtd
assert_eq "$(chip_state) $(health factory_bad) $(health grown_bad)" "ready $((327 * DIES)) 1"
assert_holds 0 data
rebind
assert_holds 0 data

lose_table
send restore_stale stale
use_first_mtd
assert_eq "$(chip_state) $(health grown_bad)" 'ready 0'
tail -c "$BLOCK" data >unmoved
assert_holds $((3 * PAGES)) unmoved

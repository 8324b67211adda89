# SPDX-License-Identifier: GPL-2.0-only
# On a sagging supply the first failure is reported, and the next operation waits for the supply.
# variants: x8 x16-polled-nand
# shellcheck shell=dash

load_chip erase_size=$((2 * SECTOR))
random_file data "$ERASE_SIZE"
random_file page 512
blank_file blank "$ERASE_SIZE"
preload other "$ERASE_SIZE" $((4 * ERASE_SIZE))

sag_for 25
assert_fails_with 'Remote I/O error' put data "$MTD" 0
put data "$MTD" "$ERASE_SIZE" &
writer=$!
# Readers do not wait.
assert_holds "$MTD" $((4 * ERASE_SIZE)) other
assert_eq "$(sim_get sag)" 1 'the sag after a read'
assert wait "$writer"
assert_log 'two failures in a row'
assert_holds "$MTD" "$ERASE_SIZE" data

sag_for 5
assert_fails_with 'Input/output error' erase 0
assert erase 0
assert_holds "$MTD" 0 blank
assert_eq "$(sim_get spoiled)" '' 'spoiled sectors'

# To repeat this write would turn the loss of the sector's first page into blank data.
put page "$MTD" 0
sag_for 2
assert_fails put page "$MTD" "$SECTOR"
assert_fails_with 'Remote I/O error' put page "$MTD" 512
wait
assert_eq "$(sim_get spoiled | xargs)" '0 1' 'spoiled sectors'
erase 0

# A chip that never recovers gets one wait, with few tries.
sim_set sag 1
for tries in 1 7 1; do
	sim_set ops 0
	assert_fails_with 'Input/output error' erase 0
	assert_eq "$(sim_get ops)" "$tries" 'erases begun'
done
sim_set sag 0
erase 0
assert_holds "$MTD" $((4 * ERASE_SIZE)) other

rmmod superandsim
load_chip rewrite_mode=1
sag_for 5
assert_fails_with 'Remote I/O error' put data "$MTD" 0
put data "$MTD" 0
assert_holds "$MTD" 0 data

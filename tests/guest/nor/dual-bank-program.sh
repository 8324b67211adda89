# SPDX-License-Identifier: GPL-2.0-only
# NEC's idle bank is read while a word is being programmed in the other.
# guests: arm smp
# long: smp
# shellcheck shell=dash

move_to_cpu 0
nor_load upd29f032203alb+bare+linear
assert put 0 c0de
sim_set timing typical
sim_set stats 0

# The writer is held before it starts to wait, so no deadline runs while the other bank is read.
sim_set stuck 1
hold_cpu_1 1 busy put "$BANK_EDGE" 1234
writer=$!
# In the background: a reader that waited for the writer would stop the test with no message.
(assert_bytes 0 c0de && : >has-read) &
wait_until 5 test -e has-read
assert_eq "$(sim_get state) $(sim_get hold)" "busy busy" "the chip and the writer after the read"
sim_set stuck 0
sim_set hold 0
assert wait "$writer"

assert_count other_bank_reads 1
assert_count suspends 0
assert_bytes "$BANK_EDGE" 1234

# SPDX-License-Identifier: GPL-2.0-only
# NEC's idle bank is read while a word is being programmed in the other.
# guests: arm
# shellcheck shell=dash

is_busy() {
	[ "$(sim_get state)" = busy ]
}

nor_load upd29f032203alb+bare
assert put 0 c0de
sim_set timing typical
sim_set stats 0

# Hold the program, and the writer in the middle of a status read, where it can be preempted.
# The stall must outlast the reads below, and this guest is slow to start a program.
sim_set stuck 1
sim_set stall_us 10000000
put "$BANK_EDGE" 1234 &
writer=$!
wait_until 5 is_busy
assert_bytes 0 c0de
assert is_busy
sim_set stuck 0
assert wait "$writer"

assert_count other_bank_reads 1
assert_count suspends 0
assert_bytes "$BANK_EDGE" 1234

# SPDX-License-Identifier: GPL-2.0-only
# NEC's idle bank is read during an erase or a program, with no suspend.
# variants: upd29f032202alt upd29f032202alb upd29f032203alt+x8 upd29f032203alb+bare
# variants: upd29f032204alt+pair upd29f032204alb+map
# shellcheck shell=dash

# undisturbed JOB OFFSET LENGTH READ-OFFSET
undisturbed() {
	sim_set stats 0
	assert nor-race "$MTD" "$1" "$2" "$3" read="$4"
	assert_count suspends 0
	# With one CPU, a reader runs in the middle of a program only by preemption:
	# dual-bank-program.sh shows that.
	[ "$1" = write ] || assert_ge "$(counted other_bank_reads)" 16 "reads during the $1 at $2"
	assert_idle
}

nor_load "$VARIANT"
BELOW=$((BANK_EDGE - SECTOR))
nor-io pattern 1 64 >data.bin
quick_erases 20000

assert nor-io write "$MTD" $((BANK_EDGE - 64)) <data.bin
undisturbed erase "$BANK_EDGE" "$SECTOR" $((BANK_EDGE - 32))
undisturbed erase "$BELOW" "$SECTOR" "$BANK_EDGE"
undisturbed write "$BANK_EDGE" 1024 $((BANK_EDGE - 32))
undisturbed write "$BELOW" 1024 "$BANK_EDGE"

# A read that touches both banks has to suspend.
sim_set stats 0
assert nor-race "$MTD" erase $((BELOW - SECTOR)) "$SECTOR" read=$((BANK_EDGE - 16))
assert_ge "$(counted suspends)" 1 "suspends for a read across the edge"

# Neither a write nor an erase across the edge shows status to either side.
assert nor-race "$MTD" erase "$BELOW" $((2 * SECTOR)) read=0 read=$((SIZE - 32))
assert nor-race "$MTD" write $((BANK_EDGE - 2048)) 4096 read=0 read=$((SIZE - 32))
assert_idle

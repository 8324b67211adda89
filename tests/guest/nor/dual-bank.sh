# SPDX-License-Identifier: GPL-2.0-only
# NEC's idle bank is read during an erase or a program, with no suspend.
# variants: upd29f032202alt upd29f032202alb upd29f032203alt+x8 upd29f032203alb+bare
# variants: upd29f032204alt+pair upd29f032204alb+map
# guests: stock smp
# smp-variants: upd29f032202alt upd29f032204alb+map
# long: smp
# shellcheck shell=dash

# undisturbed JOB OFFSET LENGTH READ-OFFSET
undisturbed() {
	local reads=16

	# With one CPU, a reader runs in the middle of a program only by preemption:
	# dual-bank-program.sh shows that.
	[ "$1" != write ] || has_two_cpus || reads=0
	slowly race_until other_bank_reads "$reads" "$1" "$2" "$3" read="$4"
	assert_count suspends 0
	assert_idle
}

move_to_cpu 0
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
race_until suspends 1 erase $((BELOW - SECTOR)) "$SECTOR" read=$((BANK_EDGE - 16))

# Neither a write nor an erase across the edge shows status to either side.
race erase "$BELOW" $((2 * SECTOR)) read=0 read=$((SIZE - 32))
race write $((BANK_EDGE - 2048)) 4096 read=0 read=$((SIZE - 32))
assert_idle

# SPDX-License-Identifier: GPL-2.0-only
# One CPU reads both banks while the other programs and erases, and never gets status for data.
# variants: upd29f032203alb+bare+linear upd29f032204alt+pins upd29f032202alb+pair+pins+linear
# guests: smp
# long: upd29f032202alb+pair+pins+linear
# shellcheck shell=dash

move_to_cpu 0
nor_load "$VARIANT"
preload
quick_erases 20000
BELOW=$((BANK_EDGE - SECTOR))
# An accelerated program keeps readers out.
READS_IN_PROGRAMS=16
! board_has pins || READS_IN_PROGRAMS=0

# both_ways WORK NEAR FAR: NEAR is in the bank of the work, and FAR in the other
both_ways() {
	race_until other_bank_reads 64 erase "$1" "$SECTOR" read="$2" read="$3"
	slowly race_until other_bank_reads "$READS_IN_PROGRAMS" write "$1" 512 read="$3"
	# Many bursts, since the start of each is where a reader could be caught out.
	for _ in 1 2; do
		race write $(($1 + 2048)) $((0xf000)) read="$2" read=$(($2 + 32))
	done
	assert_idle
}

both_ways "$BANK_EDGE" $((BANK_EDGE + SECTOR)) "$BELOW"
both_ways "$BELOW" $((BELOW - SECTOR)) $((BANK_EDGE + SECTOR))

# NEC allows no read with ACC at its high voltage, and the simulator sees to that.
if board_has pins; then
	race_until accelerated_programs 128 write "$BELOW" 2048 read="$BANK_EDGE"
fi

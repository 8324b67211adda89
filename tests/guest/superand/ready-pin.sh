# SPDX-License-Identifier: GPL-2.0-only
# A wait ends on the R/B interrupt, or else polls the pin, or else the status.
# variants: x8 x8-polled x16-noirq
# shellcheck shell=dash

interrupts() {
	awk '$NF ~ /^superand/ { n += $2 } END { print n + 0 }' /proc/interrupts
}

load_chip timing=max erase_size=$((4 * SECTOR))
stay_awake
# A sequential read turns the interrupt off for a while.
slice "$MTD" 0 "$ERASE_SIZE" >/dev/null
before=$(interrupts)
sim_set stats 0
erase 0

# Each of the four erases has a status read before it, for WP, and at least one after.
if board_is polled; then
	assert_eq "$(interrupts)" 0 interrupts
	assert_ge "$(chip_count status)" 16 'status commands'
elif board_is noirq; then
	assert_eq "$(interrupts) $(chip_count status)" '0 8' 'interrupts and status commands'
else
	assert_eq $(($(interrupts) - before)) 4 interrupts
	assert_eq "$(chip_count status)" 8 'status commands'
fi

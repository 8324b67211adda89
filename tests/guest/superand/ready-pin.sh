# SPDX-License-Identifier: GPL-2.0-only
# With R/B wired a wait ends on its interrupt; without it the status is polled.
# variants: x8 x8-polled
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

if board_is polled; then
	assert_eq "$(interrupts)" 0 interrupts
	assert_ge "$(chip_count status)" 12 'status commands'
else
	assert_eq $(($(interrupts) - before)) 4 interrupts
	assert_eq "$(chip_count status)" 4 'status commands'
fi

# SPDX-License-Identifier: GPL-2.0-only
# For the tests of a panic that strikes while RESET#, ACC or VID is asserted.
# shellcheck shell=dash

# load_with_log BOARD [PARAMETER...]: the cells outlive a restart, and $MTD is the log
load_with_log() {
	nor_load "$@" "keep_at=$KEEP_ADDR"
	make_partition oops "$SECTOR" $((2 * SECTOR))
}

assert_panic_recorded() {
	assert_match "$(head -c 4096 "$MTD" | strings)" 'Kernel panic'
}

# From here on $MTD is the whole chip.
start_logging() {
	assert modprobe mtdoops mtddev=oops
	use_first_mtd
	sim_set timing typical
}

write_accelerated() {
	nor-io pattern 1 512 | nor-io write "$MTD" $((4 * SECTOR + BOOT * 512))
}

hold_under_acc() {
	hold_cpu_1 20 high-voltage write_accelerated
}

# hold_under_vid ACCESSES
hold_under_vid() {
	hold_cpu_1 "$1" high-voltage flash_lock "$MTD" $((8 * SECTOR)) 4
}

hold_in_reset() {
	sim_set stuck 1
	hold_cpu_1 1 reset put $((3 * SECTOR)) 00
}

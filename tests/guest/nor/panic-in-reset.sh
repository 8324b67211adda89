# SPDX-License-Identifier: GPL-2.0-only
# A panic that strikes in the middle of a RESET# pulse ends the pulse, and is recorded.
# guests: arm
# long: yes
# boots: 2
# shellcheck shell=dash

nor_load hy29lv320b+pins "keep_at=$KEEP_ADDR"
make_partition oops "$SECTOR" $((2 * SECTOR))
if [ "$BOOT" = 2 ]; then
	assert_match "$(head -c 4096 "$MTD" | strings)" 'Kernel panic'
	exit 0
fi
assert modprobe mtdoops mtddev=oops
use_first_mtd

sim_set timing typical
sim_set stuck 1
hold_cpu_1 1 reset put $((3 * SECTOR)) 00
panic_now

# SPDX-License-Identifier: GPL-2.0-only
# A panic that strikes while ACC or VID is on turns it off in good time, and is recorded.
# NEC's chip may not be read in its idle bank until then.
# guests: arm
# long: yes
# boots: 3
# shellcheck shell=dash

write_much() {
	nor-io pattern 1 512 | nor-io write "$MTD" $((4 * SECTOR))
}

nor_load upd29f032204alb+pins "keep_at=$KEEP_ADDR" linear=1
make_partition oops "$SECTOR" $((2 * SECTOR))
[ "$BOOT" = 1 ] || assert_match "$(head -c 4096 "$MTD" | strings)" 'Kernel panic'
[ "$BOOT" != 3 ] || exit 0
assert flash_erase -q "$MTD" 0 0
assert modprobe mtdoops mtddev=oops
use_first_mtd

sim_set timing typical
case $BOOT in
1) hold_cpu_1 20 high-voltage write_much ;;
2) hold_cpu_1 6 high-voltage flash_lock "$MTD" $((8 * SECTOR)) 4 ;;
esac
panic_now

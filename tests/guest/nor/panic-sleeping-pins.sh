# SPDX-License-Identifier: GPL-2.0-only
# A panic cannot release ACC, VID or RESET# through a GPIO that sleeps, so it leaves the chip
# alone while one is asserted. Otherwise it is recorded.
# guests: arm
# long: yes
# boots: 5
# shellcheck shell=dash

write_much() {
	nor-io pattern 1 512 | nor-io write "$MTD" $((4 * SECTOR + BOOT * 512))
}

nor_load hy29lv320b+pins "keep_at=$KEEP_ADDR" gpio_sleeps=1
make_partition oops "$SECTOR" $((2 * SECTOR))
if [ "$BOOT" = 5 ]; then
	assert_match "$(head -c 4096 "$MTD" | strings)" 'Kernel panic'
	exit 0
fi
assert_erased 0 $((2 * SECTOR))
assert modprobe mtdoops mtddev=oops
use_first_mtd

sim_set timing typical
case $BOOT in
1) hold_cpu_1 20 high-voltage write_much ;;
2) hold_cpu_1 1 high-voltage flash_lock "$MTD" $((8 * SECTOR)) 4 ;;
3)
	sim_set stuck 1
	hold_cpu_1 1 reset put $((3 * SECTOR)) 00
	;;
4)
	assert write_much
	assert_count accelerated_programs 256
	;;
esac
panic_now

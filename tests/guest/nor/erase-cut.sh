# SPDX-License-Identifier: GPL-2.0-only
# UBIFS and JFFS2 recover from a cut while an erase zeroes its sector, and while it erases it.
# variants: ubifs-hy29lv320b jffs2-upd29f032202alt ubifs-upd29f032204alb jffs2-hy29lv320t
# long: ubifs-upd29f032204alb jffs2-hy29lv320t
# timeout: 240
# shellcheck shell=dash

FS=${VARIANT%%-*}

use_partition() {
	if [ "$FS" = ubifs ]; then
		make_partition fs 0 $((26 * SECTOR))
	else
		make_partition fs 0 $((10 * SECTOR))
	fi
}

# Replace one file until the file system has to erase a used sector.
work_until_cut() {
	local tries=60

	while [ "$(sim_get power)" = 1 ]; do
		[ $((tries -= 1)) -gt 0 ] || fail "$FS never erased"
		dd if=filler.bin of=/mnt/filler conv=fsync status=none 2>/dev/null || true
	done
}

nor_load "${VARIANT#*-}"
use_partition
make_files files 3 9000
nor-io pattern 1 30000 >filler.bin
if [ "$FS" = ubifs ]; then
	ubifs_create
else
	assert flash_erase -q -j "$MTD" 0 0
	jffs2_mount
fi
cp -r files /mnt
sync
sim_set cut_on erase

round=0
for cut in zeroing:any zeroing:any erasing:early erasing:half erasing:late; do
	random_file "files/round$((round += 1))" 1000
	dd if="files/round$round" of="/mnt/files/round$round" conv=fsync status=none
	sync

	sim_set cut_phase "${cut%:*}"
	sim_set tear "${cut#*:}"
	sim_set cut_after 1
	work_until_cut
	power_cycle
	use_partition
	"${FS}_mount"
	assert_same_tree files /mnt/files
done

assert cp filler.bin /mnt/filler
"${FS}_umount"
"${FS}_mount"
assert_same filler.bin /mnt/filler
"${FS}_umount"

# UBI and JFFS2 both mark a sector as spent by programming zeros over its data.
assert erase 0
assert put 0 55424923a5a5a5a5
assert put 0 00000000
assert_bytes 0 00000000a5a5a5a5

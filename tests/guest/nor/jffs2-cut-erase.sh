# SPDX-License-Identifier: GPL-2.0-only
# A cut at any step of an erase loses no old file, also in a directory that nobody has opened.
# The eraseblock is the chip's last, because a mount prefers the copy of a node that it finds last.
# That is several sectors on top-boot parts, and one on the others.
# The kernel's driver is the control. It leaves JFFS2's summary valid, so it has to lose files.
# variants: hy29lv320b hy29lv320t upd29f032202alt+x8 upd29f032204alb+pair+big cfi-hy29lv320t
# long: hy29lv320b upd29f032202alt+x8 upd29f032204alb+pair+big cfi-hy29lv320t
# timeout: 400
# shellcheck shell=dash

# MODE:PHASE:TEAR
CUTS="done:any:any torn:zeroing:early torn:zeroing:half torn:zeroing:late
      torn:erasing:early torn:erasing:half torn:erasing:late unstable:any:any"

use_data() {
	make_partition data $((SIZE - 8 * SECTOR)) $((8 * SECTOR))
}

restore_last_block() {
	assert erase "$LAST"
	assert nor-io write "$MTD" "$LAST" <last.bin
}

# The directory "old" shares the last eraseblock with a file that is then deleted.
fill_last_block() {
	make_files root/old 6 300
	mkdir root/z
	random_file root/z/ballast $((SECTOR + 8000))
	mkfs.jffs2 -r root -e "$SECTOR" -o plain.img
	sumtool -i plain.img -e "$SECTOR" -o summary.img
	assert flash_erase -q -j "$MTD" 0 0
	head -c "$SECTOR" summary.img >last.bin
	restore_last_block
	assert_bytes $((MTD_SIZE - 4)) 85188502
	assert erase 0
	tail -c +$((SECTOR + 1)) summary.img | nor-io write "$MTD" 0
	jffs2_mount
	rm /mnt/z/ballast
	# Now JFFS2 moves the entries without opening the directory, so they keep their versions.
	chmod 700 /mnt/old
	jffs2_umount
}

# Leaves the flash as it is when JFFS2 has moved all nodes and asks for the erase.
collect_last_block() {
	local steps=200

	jffs2_mount
	sleep 3
	while nor-io holds "$MTD" "$LAST" last.bin 2>/dev/null; do
		[ $((steps -= 1)) -gt 0 ] || fail "JFFS2 never erased its last block"
		# This asks for one step of garbage collection.
		killall -HUP "jffs2_gcd_mtd$MTD_NUM"
		sleep 0.1
	done
	jffs2_umount
	restore_last_block
}

# cut_erase STEP CUT: false if the erase has fewer steps
cut_erase() {
	local how="${2#*:}"

	unbind
	sim_set rollback 1
	bind
	sim_set cut_mode "${2%%:*}"
	sim_set cut_phase "${how%:*}"
	sim_set tear "${how#*:}"
	sim_set cut_after "$1"
	erase $((SIZE - SECTOR)) 2>/dev/null || true
	[ "$(sim_get power)" = 0 ]
}

old_files_are_there() {
	local found

	power_cycle
	use_data
	jffs2_mount -r
	found=$(tree_sum /mnt/old 2>/dev/null) || true
	jffs2_umount
	[ "$found" = "$expected" ]
}

if [ "${VARIANT%-*}" = cfi ]; then
	modprobe -a cfi_probe cfi_cmdset_0002
	allow_breach .
	nor_load "${VARIANT#*-}" chip_driver=cfi_probe
else
	nor_load "$VARIANT"
fi
use_data
LAST=$((MTD_SIZE - SECTOR))
fill_last_block
collect_last_block
expected=$(tree_sum root/old)
sim_set snapshot 1

tried=0 lost=0
for cut in $CUTS; do
	step=1
	while cut_erase "$step" "$cut"; do
		tried=$((tried + 1))
		if ! old_files_are_there; then
			echo "files lost at step $step, $cut"
			lost=$((lost + 1))
		fi
		step=$((step + 1))
	done
	sim_set cut_after 0
done

note "$lost of $tried cuts lost old files"
assert_ge "$tried" 8 "the number of cuts"
if [ "${VARIANT%-*}" = cfi ]; then
	assert_ge "$lost" 1 "the number of cuts that lost files under the kernel's driver"
else
	assert_eq "$lost" 0 "the number of cuts that lost files"
fi

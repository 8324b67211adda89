# SPDX-License-Identifier: GPL-2.0-only
# What UBIFS and JFFS2 do with each error of a write or an erase. Neither loses a synced file, and
# both work again after a new mount. JFFS2 goes on at once. UBI turns read-only, unless a repeated
# erase passes.
# JFFS2 has no summaries here: it would list a refused write in one, and a later mount would crash.
# variants: ubifs jffs2
# long: yes
# timeout: 300
# shellcheck shell=dash

write_file() {
	dd if=filler of=/mnt/filler conv=fsync status=none 2>/dev/null
}

outcome() {
	if write_file; then echo passes; else echo fails; fi
}

# meet_fault FAULT: write until the file system has met it; prints how that write ended
meet_fault() {
	local tries=200 result

	# The driver's messages are rate-limited.
	sleep 6
	log_clear
	case $1 in
	worn-program) sim_set fail_program 5 ;;
	worn-erase) sim_set fail_erase 1 ;;
	sag-*) sim_set cut_on "${1#sag-}" && sim_set cut_after 5 ;;
	*) start_fault "$1" ;;
	esac
	while [ $((tries -= 1)) -gt 0 ]; do
		result=$(outcome)
		kernel_log | grep -q 'nor29 nor29' || continue
		echo "$result"
		return
	done
	fail "$VARIANT never met '$1'"
}

nor_load hy29lv320b
if [ "$VARIANT" = ubifs ]; then
	make_partition fs $((4 * SECTOR)) $((26 * SECTOR))
	ubifs_create
else
	use_rebuilt_module jffs2-no-summary
	make_partition fs $((4 * SECTOR)) $((8 * SECTOR))
	assert flash_erase -q -j "$MTD" 0 0
	jffs2_mount
fi
make_files files 3 9000
nor-io pattern 1 30000 >filler
cp -r files /mnt
sync

for fault in worn-program worn-erase sag-program sag-erase dead-00 stuck; do
	during=$(meet_fault $fault)
	end_faults
	sim_set power 1
	after=$(outcome)
	note "$VARIANT, $fault: the write $during, and the next one $after"
	case $VARIANT:$fault in
	*:worn-erase | jffs2:worn-program) assert_eq "$during $after" 'passes passes' "$fault" ;;
	ubifs:*) assert_eq "$after" fails "a write after $fault" ;;
	jffs2:*) assert_eq "$after" passes "a write after $fault" ;;
	esac

	"${VARIANT}_umount"
	"${VARIANT}_mount"
	assert_same_tree files /mnt/files
	assert write_file
	assert_same filler /mnt/filler
done

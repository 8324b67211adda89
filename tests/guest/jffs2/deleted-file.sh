# SPDX-License-Identifier: GPL-2.0-only
# A file was created at the start of a block and deleted in its last sector. That sector has
# the summary and is erased first, so a power cut in the erase brings the file back.
# Without summaries no cut does.
# variants: superand superand-nand
# needs: superand
# long: yes
# shellcheck shell=dash source=tests/guest/jffs2/lib.sh disable=SC2119

power_is_off() {
	# SIGHUP asks for one step of garbage collection.
	kill -HUP "$(pidof "jffs2_gcd_mtd$MTD_NUM")"
	sync
	[ "$(sim_get power)" = 0 ]
}

# cut_erase SECTOR: true if the deleted file is back
cut_erase() {
	erase_flash
	mount_and_settle -o compr=none
	echo old >/mnt/deleted
	cp ballast /mnt
	rm /mnt/deleted /mnt/ballast
	cp kept /mnt
	sync
	sim_set cut_mode clean
	sim_set cut_on erase
	sim_set cut_after "$1"
	wait_until 20 power_is_off
	power_cycle
	use_partition

	jffs2_mount
	assert_same kept /mnt/kept
	ls /mnt >names
	jffs2_umount
	grep -q deleted names
}

load_flash "$VARIANT" 8 16
random_file kept 4000
ballast=14200
[ "$VARIANT" != superand ] || ballast=12200
random_file ballast "$ballast"

assert cut_erase 2

use_rebuilt_module jffs2-no-summary
for sector in $(seq 8); do
	! cut_erase "$sector" || fail "without summaries, a cut in sector $sector brought the file back"
done

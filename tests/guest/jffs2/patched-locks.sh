# SPDX-License-Identifier: GPL-2.0-only
# The patches build for the ARM guest's kernel, whose lockdep then watches JFFS2 stop writing
# in a directory entry and in an inode.
# guests: arm
# needs: superand
# packages: patch
# long: yes
# boots: 1
# timeout: 300
# shellcheck shell=dash source=tests/guest/jffs2/lib.sh disable=SC2016,SC2119

host_run 'mkdir fs && cp -r "$("$SRC/tests/run" --source)/fs/jffs2" fs &&
	cat "$SRC"/patches/*-jffs2-*.patch | patch -s -p1 --fuzz=0 &&
	make -s -C "$("$SRC/tests/run" --kdir arm)" M="$PWD/fs/jffs2" ARCH=arm \
		CROSS_COMPILE=arm-linux-gnueabihf- modules >&2' || fail 'cannot build JFFS2'
host_get fs/jffs2/jffs2.ko
replace_module jffs2 jffs2.ko

add_name() {
	ln /mnt/file "/mnt/$(printf %0200d "$1")"
}

change_inode() {
	chown "$1" /mnt/file
}

load_flash superand-nand 8 16
for change in add_name change_inode; do
	erase_flash
	mount_and_settle
	# Recovery has to write at once if the buffer starts with the end of a long node.
	dd if=/dev/urandom of=/mnt/file bs=3000 count=1 status=none
	log_clear
	sim_set wp_jumper 1
	for i in $(seq 40); do
		$change "$i" 2>error || break
	done
	assert_match "$(cat error)" Read-only
	assert_log 'No more writes'
	sim_set wp_jumper 0
	jffs2_umount
done

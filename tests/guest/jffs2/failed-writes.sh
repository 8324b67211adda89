# SPDX-License-Identifier: GPL-2.0-only
# JFFS2 crashes when it cannot write its buffer to another block either. With the patches it
# refuses to write until the next mount, and keeps the old files. The simulated chips have a
# dead bus; nandsim fails at the end of the first block and at the start of every other.
# variants: nandsim superand superand-nand hn29w12814a
# needs: and superand
# long: yes
# boots: 2
# shellcheck shell=dash source=tests/guest/jffs2/lib.sh disable=SC2034,SC2119

write_on_failing_flash() {
	mount_and_settle
	touch /mnt/new
	[ "$FLASH" = nandsim ] || sim_set dead_bus 00
	for _ in $(seq 12); do
		sync
		dd if=/dev/urandom bs=100 count=40 >>/mnt/new 2>/dev/null || true
	done
}

NANDSIM_ARG=weakpages=$(seq -s :0, 28 31):0,$(seq -s :1, 32 32 352):1
load_flash "$VARIANT" 12
make_files files 4 4000
write_image files

if [ "$BOOT" = 1 ]; then
	expect_crash 'RIP: .*jffs2'
	write_on_failing_flash &
	sleep 600
	after_crash
fi

use_rebuilt_module jffs2-patched
write_on_failing_flash
assert_log 'No more writes'
[ "$FLASH" = nandsim ] || sim_set dead_bus off
assert_fails_with Read-only touch /mnt/other
assert_fails dd if=/dev/null of=/mnt/new conv=notrunc,fsync
jffs2_umount
jffs2_mount
for file in files/*; do
	assert_same "$file" "/mnt/${file##*/}"
done
[ "$FLASH" = nandsim ] || assert cp files/file4 /mnt/new

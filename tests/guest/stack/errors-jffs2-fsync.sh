# SPDX-License-Identifier: GPL-2.0-only
# Where JFFS2 has a write buffer, fsync() passes although the write keeps failing. After a
# restart the new data is missing, and the old files are there.
# variants: and superand superand-nand
# long: yes
# boots: 2
# timeout: 30
# shellcheck shell=dash source=tests/guest/stack/errors.inc disable=SC2031,SC2119
. /src/tests/guest/stack/errors.inc

chip_load_plain "keep_at=$KEEP_ADDR"
add_partition errors 0 10
jffs2_mount
if [ "$BOOT" = 1 ]; then
	random_file old 30000
	host_put old
	cp old /mnt
	touch /mnt/hidden
	sync
	sleep 10
	start_fault program dead
	echo data | assert dd of=/mnt/hidden conv=notrunc,fsync status=none
	assert_log 'Write failed with -19'
	panic_now
fi

host_get old
assert_same old /mnt/old
assert_eq "$(wc -c </mnt/hidden)" 0 "the size of the file whose write failed"

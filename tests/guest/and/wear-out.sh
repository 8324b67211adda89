# SPDX-License-Identifier: GPL-2.0-only
# Under UBIFS, sectors fail until the spares are gone and beyond, and no data is lost.
# variants: hn29v25611a hn29w12814a
# long: hn29v25611a
# timeout: 300
# shellcheck shell=dash

# churn BYTES: replace one file, durably
churn() {
	random_file files/busy "$1"
	dd if=files/busy of=/mnt/busy bs=64k conv=fsync 2>/dev/null || fail "a write failed"
	rounds=$((rounds + 1))
	assert_le $rounds 500 rounds
}

fewest_spares() {
	sort -n "$DEVICE"/die?/spares_left | head -n 1
}

and_load
blocks=$((PAGE == 512 ? 128 : 40))
small_partition $blocks
make_files files
ubifs_create
cp files/* /mnt
sync
rounds=0

sim_set fail_next '19 repeat'
while [ "$(fewest_spares)" -gt 40 ]; do
	churn $((100 * PAGE))
done
assert_no_log 'no spare is left'
while [ "$(fewest_spares)" -gt 0 ]; do
	sim_set fail_next 2
	churn $((4 * PAGE))
	[ "$(fewest_spares)" -ne 20 ] || assert_log 'is wearing out: [1-9][0-9]* spares left'
done
assert_log 'is wearing out: [1-9][0-9]* spares left'
assert_eq "$(mtd_attr bad_blocks)" 0

# From here on UBI has to cope.
while [ "$(mtd_attr bad_blocks)" -lt 3 ]; do
	sim_set fail_next '2 program'
	churn $((4 * PAGE))
	sleep 1
done
sim_set fail_next 0
note "$(health grown_bad) sectors retired, then $(mtd_attr bad_blocks) blocks"

churn 50000
ubifs_umount
power_cycle
small_partition $blocks
ubifs_mount
assert_same_tree files /mnt
assert_ge "$(cat /sys/class/ubi/ubi0/bad_peb_count)" 3 "UBI's bad blocks"

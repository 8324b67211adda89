# SPDX-License-Identifier: GPL-2.0-only
# A cut at any step of an erase by JFFS2 loses no old file, in a directory that nobody has opened.
# variants: hn29w12814a hn29w6411a hn29v25611a
# long: hn29w6411a hn29v25611a
# timeout: 900
# shellcheck shell=dash disable=SC2153

# SIGHUP asks for one step of garbage collection.
collect_until() {
	for _ in $(seq 200); do
		killall -HUP "jffs2_gcd_mtd$MTD_NUM"
		sleep 0.1
		sync
		! "$@" || return 0
	done
	fail 'the collector erased nothing'
}

is_cut() {
	[ "$(sim_get power)" = 0 ]
}

and_load
small_partition 12
erase_blocks 0 12
make_files old 6 300
random_file ballast $((BLOCK + 4000))
jffs2_mount
sleep 2
cp -r old ballast /mnt
jffs2_umount

# The collector moves the old directory entries, and the power fails before it erases their block.
jffs2_mount
rm /mnt/ballast
sync
sleep 5
sim_set cut_on erase
sim_set cut_mode clean
sim_set cut_after 1
collect_until is_cut
home=$(awk '$1 == "begin" { home = $4 } END { print home }' "$SIM/history")
block=$((home * DIES / PAGES))
assert_le "$block" 15 'the block that JFFS2 was erasing'
power_cycle
sim_set snapshot 1

sim_set ops 0
erase_blocks "$block" 1
for position in $(seq "$(sim_get ops)"); do
	unbind
	sim_set rollback 1
	bind
	sim_set cut_mode torn
	sim_set cut_after "$position"
	mtd_debug erase "$MTD" $((block * BLOCK)) "$BLOCK" >/dev/null 2>&1 || true
	assert is_cut

	power_cycle
	small_partition 12
	jffs2_mount -o ro
	assert_same_tree old /mnt/old
	jffs2_umount
done

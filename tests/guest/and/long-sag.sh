# SPDX-License-Identifier: GPL-2.0-only
# A sag of 25 s is outwaited, also by the first probe of a new chip. After 30 s a write gives
# EREMOTEIO and an erase EBUSY. JFFS2 marks no block bad for that, and does not hang.
# variants: hn29v25611a hn29w6411a
# long: hn29w6411a
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/table.inc

# sag SECONDS: in the background
sag() {
	sim_set fail_next '1 once repeat unchanged'
	(sleep "$1"; sim_set fail_next 0) &
}

insert_unbound
sag 25
bind
wait
assert_eq "$(chip_state)" ready 'the state of a new chip'
retired=$(health grown_bad)
assert_le "$retired" 1 'retired sectors'

small_partition 8
random_file page "$PAGE"
sag 25
erase_blocks 0 8
wait
sag 25
put 0 page
wait
assert_holds 0 page

# Another page can be read while a write waits.
sim_set fail_next '1 once repeat unchanged'
put 2 page &
sleep 1
assert dd if="$MTD" of=seen bs="$PAGE" count=1 status=none
assert kill -0 $!
assert_same seen page
sim_set fail_next 0
wait $! || fail 'the write failed'
assert_holds 2 page

sim_set fail_next '1 once repeat unchanged'
assert_fails_with 'Remote I/O' put 1 page
assert_fails_with busy mtd_debug erase "$MTD" 0 "$BLOCK"
sim_set fail_next 0
erase_blocks 0 8

# JFFS2 erases every block that has no cleanmarker.
sim_set fail_next '1 once repeat unchanged'
jffs2_mount
assert_fails cp page /mnt
assert_log 'Erase at .* failed'
jffs2_umount
sim_set fail_next 0
assert_eq "$(mtd_attr bad_blocks)" 0 'bad blocks'
jffs2_mount
assert cp page /mnt
jffs2_umount
assert_eq "$(health grown_bad)" "$retired" 'retired sectors'

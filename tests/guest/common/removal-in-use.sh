# SPDX-License-Identifier: GPL-2.0-only
# While the chip is in use, rmmod is refused and an unbind gives clean errors.
# variants: and-2die superand-x16 nor
# newest-variants: and-2die superand-x16 nor
# guests: stock arm smp newest
# long: and-2die@arm superand-x16@arm smp
# shellcheck shell=dash

no_mtd_left() {
	! grep -q ^mtd /proc/mtd
}

# It starts no program, which could take longer than an erase.
chip_is_busy() {
	local state

	read -r state <"$SIM/state"
	[ "$state" = busy ]
}

bind_again() {
	wait_until 5 no_mtd_left
	bind
}

move_to_cpu 0
chip_load
add_partition held 0 1
write_sample
module=$(basename "$(readlink "$DRIVER/module")")

exec 3<>"$MTD"
assert_fails rmmod "$module"
assert_sample
unbind
assert_fails_with 'No such device' dd bs=4096 count=1 <&3
assert_fails_with 'No such device' sh -c 'dd if=sample bs=4096 >&3'
assert_fails rmmod "$module"
exec 3>&-
bind_again

# An erase is under way.
add_partition erased 1 2
sim_set timing typical
# A typical AND or superAND erase could be missed by every look, or end before the unbind.
[ "$FAMILY" = nor ] || sim_set timing max
sim_set ops 0
keep_busy flash_erase -q "$MTD" 0 0
wait_until 5 grep -qv '^0$' "$SIM/ops"
wait_until 5 chip_is_busy
unbind
! chip_is_busy || fail "the unbind left the chip busy"
wait
assert_ne "$(sim_get state)" busy "the chip's state"
sim_set timing none
bind_again

# UBIFS is mounted.
add_partition ubifs 1 "$UBIFS_BLOCKS"
ubifs_create -o compr=none
assert cp sample /mnt/synced
assert sync /mnt/synced
unbind
assert_fails dd if=sample of=/mnt/late conv=fsync
release_flash
bind_again
add_partition ubifs 1 "$UBIFS_BLOCKS"
ubifs_mount
assert_same /mnt/synced sample
ubifs_umount
assert_nothing_retired

add_partition held 0 1
assert_sample
exec 3<"$MTD"
assert rmmod "$SIM_NAME"
assert_fails_with 'No such device' dd bs=4096 count=1 <&3
exec 3<&-
wait_until 5 no_mtd_left
driver_unload "$SIM_NAME"

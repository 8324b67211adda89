# SPDX-License-Identifier: GPL-2.0-only
# A write that waits for the supply cannot be killed, so a user may start the job again beside it.
# The old write must not erase what the new one has written.
# variants: x8-nand
# shellcheck shell=dash

load_chip timing=none erase_size=$((2 * SECTOR))
random_file old "$SECTOR"
random_file new "$SECTOR"

sim_set sag 1
assert_fails erase "$ERASE_SIZE"
put old "$MTD" 0 2>old.log &
# The write is now in its pause of 8 s.
sleep 9
sim_set sag 0
erase 0
assert put new "$MTD" 0
wait
assert_holds "$MTD" 0 new
assert_match "$(cat old.log)" 'File exists'

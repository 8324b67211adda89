# SPDX-License-Identifier: GPL-2.0-only
# With the ACC switch writes are accelerated, but never in a locked sector.
# variants: hy29lv320b+pins upd29f032203alt+pins+pair
# shellcheck shell=dash

nor_load "$VARIANT"
quick_erases 20000
nor-io pattern 1 4096 | tr '\377' '\1' >data.bin
GROUP=$((8 * SECTOR))

sim_set stats 0
assert nor-io write "$MTD" "$SECTOR" <data.bin
assert_count accelerated_programs $((4096 / 2 / CHIPS))
assert_holds "$SECTOR" data.bin
assert_idle

# High voltage would unprotect the group, from whichever side a write runs into it.
assert flash_lock "$MTD" "$GROUP" 4
for at in $((GROUP - 2048)) "$GROUP" $((GROUP + 4 * SECTOR - 2048)); do
	assert_fails nor-io write "$MTD" "$at" <data.bin
	assert_idle
done
assert_erased "$GROUP" 4096
assert_erased $((GROUP + 4 * SECTOR - 4096)) 4096

# So it would a group that was locked before the probe, in one chip only.
sim_set faulty_chips "$CHIPS"
sim_set protected $((2 * GROUP))
rebind
assert_fails nor-io write "$MTD" $((2 * GROUP)) <data.bin
assert_erased $((2 * GROUP)) 4096

sim_set fail_program 100
assert_fails_with 'Remote I/O error' nor-io write "$MTD" $((2 * SECTOR)) <data.bin
assert_idle "after a failure at high voltage"

# A write in erase suspend has to do without.
race_until suspends 1 erase $((2 * SECTOR)) "$SECTOR" write=$((3 * SECTOR))

# The driver lifts WP# for the boot sectors by itself.
assert_usable "$BOOT_BLOCK"
assert put "$OVERLAY + 64" 5555

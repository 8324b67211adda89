# SPDX-License-Identifier: GPL-2.0-only
# raw=1 shows the physical sectors, uncorrected and read-only, beside the normal device.
# variants: hn29v25611a hn29w12814a
# shellcheck shell=dash

DRIVER_ARGS=raw=1 and_load label=chip
use_mtd chip
random_file data "$BLOCK"
put 0 data
flip 1 0 2

use_mtd chip-raw
assert_eq "$MTD_SIZE" $((DIES * 16384 * PAGE))
sim_set ops 0
for die in $(each_die); do
	for first in 0 16320; do
		nanddump -q --oob -s $(((die * 16384 + first) * PAGE)) -l $((64 * PAGE)) -f dump "$MTD"
		get_sectors "$die" "$first" 64 >expected
		assert_same dump expected
	done
done
assert_fails flash_erase "$MTD" 0 1
assert_fails nandwrite "$MTD" data
assert_eq "$(sim_get ops)" 0 'programs and erases'

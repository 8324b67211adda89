# SPDX-License-Identifier: GPL-2.0-only
# With every pin on a GPIO, the driver reads what it wrote through windows, and the reverse.
# variants: hn29v25611a hn29w12814a
# newest-variants: hn29w12814a
# guests: stock newest
# timeout: 300
# shellcheck shell=dash

and_load bus=mmio
random_file old $((4 * PAGE))
random_file new $((4 * PAGE))
put 0 old

# move_to PARAMETER...: put the chip on another board
move_to() {
	get_sectors 0 0 $((DIES * 16384)) >image
	and_stop
	and_insert "$@"
	put_sectors 0 0 <image
	and_start
}

move_to bus=gpio timing=typical
assert_eq "${DRIVER##*/}" hitachi-and-gpio
assert_holds 0 old
erase_blocks 0 1
sim_set fail_next 2
put 0 new
assert_holds 0 new
assert_eq "$(health grown_bad)" 1

move_to bus=mmio
assert_holds 0 new
assert_eq "$(health grown_bad)" 1

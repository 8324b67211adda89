# SPDX-License-Identifier: GPL-2.0-only
# A raw page in a spare does not pass for the table. and-format.md has the limit for old flash.
# variants: hn29v25611a hn29w6411a
# long: hn29w6411a
# shellcheck shell=dash disable=SC2046 source=/dev/null
. /src/tests/guest/and/table.inc

assert_unmoved() {
	rebind
	assert_eq "$(chip_state)" ready "the state with $1"
	assert_same "$DEVICE/table" saved
	get 2 1 raw >/dev/null
	assert_same data.out data
}

and_load
write_kept_data
cat "$DEVICE/table" >saved
host_put saved
spare=$(locate 2 | cut -d' ' -f2)

for kind in newer twin successor; do
	format_script forge "$PART" saved "$spare" $kind >forged
	head -c "$PAGE" forged >data
	tail -c "$OOB" forged >oob

	# As the first release stored it, with the marker.
	put_sectors 0 "$spare" <forged
	assert_unmoved "an old $kind"

	erase_blocks 0 1
	put 2 data raw oob
	assert_unmoved "a $kind"
done

# Nor when it is all that is left.
destroy_table 377 0 $(live_sectors 0)
bind
assert_refused no-table

format_script forge "$PART" saved "$spare" newer | put_sectors 0 "$spare"
send restore saved
assert_eq "$(chip_state)" ready state

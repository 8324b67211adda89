# SPDX-License-Identifier: GPL-2.0-only
# A dead bus or a stuck chip gives an error other than EIO, uses no spare and returns no data.
# variants: hn29v25611a hn29w12814a hn29w12814a,ready_pin=0
# long: hn29w12814a
# shellcheck shell=dash

and_load timing=typical
random_file data $((4 * PAGE))
erase_blocks 0 2
put 0 data
cp "$DEVICE/table" table

refused() {
	"$@" >log 2>&1 || true
	assert_match "$(cat log)" 'No such device|timed out'
}

recovered() {
	assert_holds 0 data
	erase_blocks 1 1
	put "$PAGES" data
	assert_holds "$PAGES" data
	erase_blocks 1 1
	assert_same "$DEVICE/table" table
}

for level in 00 ff; do
	for request in 'get 0 1' "put $PAGES data" "flash_erase $MTD $BLOCK 1"; do
		sim_set dead_bus $level
		# shellcheck disable=SC2086
		refused $request
		# shellcheck disable=SC2086
		refused $request
		sim_set dead_bus off
		recovered
	done
done

# The supply fails in the middle of a write, and the driver stays.
sim_set cut_after 2
refused put "$PAGES" data
sim_set power 1
recovered

sim_set stuck 1
refused put "$PAGES" data
assert_log 'stays busy'
recovered
assert_eq "$(health grown_bad) $(mtd_attr bad_blocks)" '0 0'

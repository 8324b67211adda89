# SPDX-License-Identifier: GPL-2.0-only
# A little of someone's data, in sectors that have lost their markers, stops the first format.
# What cannot be told from defects is logged, and left as it is.
# variants: hn29w6411a hn29v25611a
# long: hn29v25611a
# shellcheck shell=dash

# plant SECTOR COUNT: from the standard input, on a new chip
plant() {
	head -c $(($2 * SECTOR)) >theirs
	and_insert factory_bad=0
	put_sectors 0 "$1" <theirs
	log_clear
	and_start
}

for count in 4 15; do
	plant 100 "$count" </dev/urandom
	assert_refused foreign-data
	and_stop
done

seq 9999 >text
plant 300 1 <text
assert_refused foreign-data
and_stop

# Nearly all zeros, like a partition table.
{ filled 0 446 && printf '\200\1\1\0\6\17\77\52' && filled 0 "$SECTOR"; } >table
plant 0 1 <table
assert_refused foreign-data
and_stop

plant 100 3 </dev/urandom
assert_eq "$(chip_state) $(health factory_bad)" 'ready 3'
assert_log 'die 0: 3 sectors without a marker are not blank, from sector 100 on'
erase_blocks $((100 / PAGES)) 1
get_sectors 0 100 3 >kept
assert_same kept theirs

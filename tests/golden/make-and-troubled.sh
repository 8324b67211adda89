# SPDX-License-Identifier: GPL-2.0-only
# Makes the images for and/troubled-chips: what faults made of a chip under the first
# release. Run it in a checkout of that release, whose driver alone gives these states.
#	tests/run --set OUT=DIRECTORY make-and-troubled.sh
# variants: hn29w6411a hn29v25611a
# needs: and
# packages: xz-utils
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/lib.sh
. /src/tests/guest/and/table.inc

mkdir states
yes old | head -c "$PAGE" >old.page
yes new | head -c "$PAGE" >new.page

begin() {
	and_insert factory_bad=0 bad_sectors=5
	and_start
	erase_blocks 0 1
}

# keep NAME: the first block and the pool
keep() {
	get_sectors 0 0 "$PAGES" >"states/$1.homes"
	get_sectors 0 "$HOMES" 640 >"states/$1.pool"
}

if [ "$PART" = hn29w6411a ]; then
	begin
	put 0 new.page
	sim_set fail_next '1 program correctable once repeat'
	assert_fails put 1 old.page
	assert_fails put 2 old.page
	sim_set fail_next 0
	power_cycle
	assert_eq "$(chip_state)" no-table
	keep evicted
	and_stop

	begin
	put 0 new.page
	get_sectors 0 "$(live_sectors 0 | head -n 1)" >sector
	head -c "$PAGE" sector >data
	tail -c "$OOB" sector >oob
	put 5 data raw oob
	rebind
	assert_eq "$(chip_state)" bad-table
	keep raw-page
else
	begin
	sim_set timing typical
	sim_set fail_next '1 once repeat'
	(usleep 50000; sim_set fail_next 0) &
	put 0 new.page
	wait
	assert_ge "$(health grown_bad)" 15 'sectors retired in error'
	keep drained
	and_stop

	begin
	put 0 old.page
	worn=$(kept_sectors 0 | grep -vxF "$(live_sectors 0)" | head -n 1)
	seq 12800 100 13300 | sed "s/.*/0 $worn & 0/" >"$SIM/stuck_bits"
	mark_bad 100
	cells 0 >sector
	sim_set fail '0 0 program'
	put 0 new.page
	put_sectors 0 0 <sector
	cat "$DEVICE/table" >states/saved
	keep remains

	live=$(live_sectors 0)
	unbind
	for sector in $live; do
		sim_set flip "0 $sector $(seq 800 7 870 | xargs)"
	done
	bind
	assert_holds 0 old.page
	# These take its number past that of the saved table.
	for block in 101 102 103; do
		mark_bad $block
	done
	keep adopted
fi
tar -cC states . | hostcall "xz -9 >\"$OUT/$PART-troubled.tar.xz\""

# SPDX-License-Identifier: GPL-2.0-only
# Makes the files for and/golden-retested: a chip with two file systems whose retired sectors
# were tested again, its saved tables, and its dump. Run it with the tests/run of a release,
# so that its driver and its tools write them. It replaces no file.
#	RELEASE/tests/run --set OUT=DIRECTORY tests/golden/make-and-retested.sh
# variants: hn29v25611a hn29w12814a
# needs: and
# packages: xz-utils
# timeout: 600
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/lib.sh
. /src/tests/guest/and/table.inc

name=$OUT/and/$PART
host_run "test ! -e \"$name.raw.xz\"" || fail "$PART has its files"
host_run "mkdir -p \"$OUT/and\""
need_programs flash-reader
build_tool

# fill NAME COUNT: files that compress well, and a sector that fails under one of them
fill() {
	sim_set fail_next '2 program'
	seq "$2" >"/mnt/count-$2"
	random_file "/mnt/noise-$2" 300
	sync
	echo "$PART $1" >>"/mnt/count-$2"
	sync
	sim_set fail_next 0
	find /mnt -type f -exec md5sum {} + | sort -k2 | sed "s/^/$1 /" >"$1.sums"
}

# Bad homes under both file systems, and bad slots at both ends of the pool.
bad=0,1,70,260,515,15743,15744,16383
[ "$DIES" = 1 ] || bad=$bad,16384,16515,32767
and_insert factory_bad=0 "bad_sectors=$bad"
DRIVER_ARGS=raw=1 and_start
whole=$MTD_NUM

mark_bad 10
make_partition jffs2 0 $((8 * BLOCK))
flash_erase -q -j "$MTD" 0 0
jffs2_mount
fill jffs2 2000
jffs2_umount
use_mtd_number "$whole"
make_partition ubi $((8 * BLOCK)) $((56 * BLOCK))
ubifs_create
fill ubifs 2000

# Retire a table sector, and two homes with blank pages. One of those is really bad.
use_mtd_number "$whole"
stuck=$(locate $((70 * PAGES + 3)))
sim_set fail "$stuck erase"
sim_set fail "$(locate $((70 * PAGES + 8))) erase"
sim_set fail "0 $(live_sectors 0 | head -n 1) erase"
erase_blocks 70 1
cat "$DEVICE/table" >before
retired=$(health grown_bad)
assert_ge "$retired" 5 'grown-bad sectors'

sim_set fail clear
sim_set stuck_bits "$stuck 77 1"
ask retest 1
assert_eq "$(health grown_bad)" 1 'grown-bad sectors after the test'
fill ubifs 3000
ubifs_umount
assert_ge "$(health grown_bad)" 2 'grown-bad sectors at the end'
cat "$DEVICE/table" >saved

flash-reader --reads 1 dump >report || fail "$(cat report)"
assert_eq "$(md5sum <dump)" "$(md5sum <"$SIM/array")" 'the checksum of the dump'
host_put dump
tool extract --oob dump image

{
	echo "factory-bad $bad"
	echo "stuck-bit $stuck 77 1"
	echo 'bad-block 10'
	cat jffs2.sums ubifs.sums
	echo "health $(cat "$DEVICE"/die?/factory_bad "$DEVICE"/die?/grown_bad \
		"$DEVICE"/die?/spares_left | xargs)"
	echo "extracted $(host_run 'md5sum <image')"
} >facts
host_put facts "$name.facts"
host_put before "$name-before-retest.table"
host_put saved "$name.table"
host_run "xz -6 <dump >\"$name.raw.xz\""

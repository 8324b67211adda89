# SPDX-License-Identifier: GPL-2.0-only
# Release 9a6472c wrote a chip, tested its retired sectors again, saved its table and dumped
# it. The driver and the image tool open that dump and those tables. Every later release must
# pass this with the files unchanged.
# variants: hn29v25611a hn29w12814a
# guests: stock s390x
# long: hn29v25611a
# files: tests/golden/9a6472c/and/*.facts tests/golden/9a6472c/and/*.table
# packages: xz-utils
# timeout: 300
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/table.inc

name=tests/golden/9a6472c/and/$PART

# fact NAME: the rest of its lines
fact() {
	sed -n "s/^$1 //p" "/src/$name.facts"
}

assert_files() {
	fact "$1" >sums
	assert_eq "$(find /mnt -type f | wc -l)" "$(wc -l <sums)" "files on $1"
	assert md5sum -c -s sums
}

assert_whole() {
	local whole="$MTD_NUM"

	assert_eq "$(mtd-page "$MTD" is-bad $(($(fact bad-block) * BLOCK)))" 1 'the bad block'
	make_partition jffs2 0 $((8 * BLOCK))
	use_little_endian_jffs2
	jffs2_mount
	assert_files jffs2
	jffs2_umount
	use_mtd_number "$whole"
	make_partition ubi $((8 * BLOCK)) $((56 * BLOCK))
	ubifs_mount
	assert_files ubifs
	ubifs_umount
}

load_dump() {
	[ ! -e "$DEVICE/driver" ] || unbind
	host_run cat dump | put_sectors 0 0
	sim_set ops 0
	bind
}

assert_released_health() {
	assert_eq "$(cat "$DEVICE"/die?/factory_bad "$DEVICE"/die?/grown_bad "$DEVICE"/die?/spares_left |
		xargs)" "$(fact health)" health
}

host_run "xz -dc \"\$SRC/$name.raw.xz\" >dump"
insert_unbound factory_bad=0 "bad_sectors=$(fact factory-bad)"
sim_set stuck_bits "$(fact stuck-bit)"
load_dump
assert_eq "$(chip_state) $(sim_get ops)" 'ready 0' 'the state, and writes of the probe'
assert_released_health
assert_same "$DEVICE/table" "/src/$name.table"
assert_whole

# Only the sector with the stuck bit stays retired.
ask retest 1
assert_eq "$(health grown_bad)" 1 'grown-bad sectors'
power_cycle
assert_whole

load_dump
lose_table
assert_fails_with Stale send restore "/src/$name-before-retest.table"
send restore "/src/$name.table"
use_first_mtd
assert_released_health
assert_whole

build_tool
assert tool save-table dump table
assert host_run "cmp table \"\$SRC/$name.table\""
assert tool extract --oob dump image
assert_eq "$(host_run 'md5sum <image')" "$(fact extracted)" 'the checksum of the image'

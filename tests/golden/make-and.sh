# SPDX-License-Identifier: GPL-2.0-only
# Makes the images for and/golden. Run it once for a new format version; it does
# not replace those of a released one.
#	tests/run --set VERSION=2 tests/golden/make-and.sh
# variants: hn29v25611a hn29w12814a hn29w6411a
# needs: and
# packages: xz-utils
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/lib.sh
. /src/tests/guest/and/table.inc

name=\$SRC/tests/golden/$PART-v$VERSION
host_run "test ! -e \"$name.raw.xz\"" || fail "version $VERSION has its images"

# fill NAME: files that compress well, and a sector that fails under each of two of them
fill() {
	mkdir /mnt/etc
	echo "$PART $1" >/mnt/etc/name
	for count in 300 2000; do
		sim_set fail_next '2 program'
		seq "$count" >"/mnt/count-$count"
		random_file "/mnt/noise-$count" "$count"
		sync
		echo end >>"/mnt/count-$count"
		sync
	done
	rm /mnt/noise-300
	find /mnt -type f -exec md5sum {} + | sort -k2 | sed "s/^/$1 /" >>facts
}

# Bad homes under both file systems, and bad slots at both ends of the pool.
bad=0,1,70,260,515,15743,15744,16383
[ "$DIES" = 1 ] || bad=$bad,16384,16515,32767
echo "factory-bad $bad" >facts
and_insert factory_bad=0 "bad_sectors=$bad"
and_start
assert_eq "$(table_hex 8 1)" "$(printf %02x "$VERSION")" 'format version'
whole=$MTD_NUM

mark_bad 10
echo 'bad-block 10' >>facts
make_partition jffs2 0 $((8 * BLOCK))
sim_set fail '0 5 erase'
flash_erase -q -j "$MTD" 0 0
jffs2_mount
fill jffs2
jffs2_umount

use_mtd_number "$whole"
make_partition ubi $((8 * BLOCK)) $((56 * BLOCK))
ubifs_create
fill ubifs
ubifs_umount

assert_ge "$(health grown_bad)" 5 'grown-bad sectors'
echo "health $(cat "$DEVICE"/die?/factory_bad "$DEVICE"/die?/grown_bad "$DEVICE"/die?/spares_left |
	xargs)" >>facts
echo "table $(md5sum <"$DEVICE/table")" >>facts
host_put facts "$name.facts"
hostcall "xz -6 >\"$name.raw.xz\"" <"$SIM/array"

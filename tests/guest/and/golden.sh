# SPDX-License-Identifier: GPL-2.0-only
# A chip that was written in format version 1 opens, with all its files. Every
# later release must pass this with the test and its images unchanged.
# variants: hn29v25611a hn29w12814a hn29w6411a
# newest-variants: hn29w6411a
# guests: stock arm newest s390x mips
# long: hn29w6411a@arm hn29v25611a@arm mips
# files: tests/golden/*.facts
# packages: xz-utils
# timeout: 300
# shellcheck shell=dash

facts=/src/tests/golden/$PART-v1.facts

# fact NAME: the rest of its lines
fact() {
	sed -n "s/^$1 //p" "$facts"
}

assert_files() {
	fact "$1" >sums
	assert_eq "$(find /mnt -type f | wc -l)" "$(wc -l <sums)" "files on $1"
	assert md5sum -c -s sums
}

and_insert factory_bad=0 "bad_sectors=$(fact factory-bad)"
host_run "xz -dc \"\$SRC/tests/golden/$PART-v1.raw.xz\"" | put_sectors 0 0
and_start
assert_eq "$(chip_state)" ready state
assert_eq "$(sim_get ops)" 0 'programs and erases of the probe'
assert_eq "$(cat "$DEVICE"/die?/factory_bad "$DEVICE"/die?/grown_bad "$DEVICE"/die?/spares_left |
	xargs)" "$(fact health)" health
assert_eq "$(md5sum <"$DEVICE/table")" "$(fact table)" 'the saved table'
assert_eq "$(mtd_attr bad_blocks)" 1 'bad blocks'
assert_eq "$(mtd-page "$MTD" is-bad $(($(fact bad-block) * BLOCK)))" 1 'the bad block'
whole=$MTD_NUM

make_partition jffs2 0 $((8 * BLOCK))
use_little_endian_jffs2
jffs2_mount
assert_files jffs2
jffs2_umount

use_mtd_number "$whole"
make_partition ubi $((8 * BLOCK)) $((56 * BLOCK))
ubifs_mount
assert_files ubifs

# SPDX-License-Identifier: GPL-2.0-only
# hitachi-and-image and the driver read what the other wrote, and so does a decoder
# that was written from Documentation/and-format.md.
# variants: hn29v25611a hn29w12814a hn29w6411a
# guests: stock s390x
# s390x-variants: hn29v25611a hn29w6411a
# long: hn29w6411a hn29v25611a
# timeout: 300
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/table.inc

# save_dump NAME: the raw device, to the host
save_dump() {
	nanddump -q --oob -f dump "/dev/mtd$((MTD_NUM + 1))"
	host_put dump "$1"
	rm dump
}

on_host() {
	host_run "$*" || fail "on the host: $*"
}

build_tool
# shellcheck disable=SC2034
DRIVER_ARGS=raw=1
insert_unbound bad_sectors=1,2
host_put "$SIM/array" fresh.raw
sim_set snapshot 1

# The tool builds, to the byte, what the driver makes of a UBI image.
bind
make_files files 3 20000
(MTD_SIZE=$((30 * BLOCK)) ubi_image files ubi.img)
nandwrite -q "$MTD" ubi.img
host_put ubi.img
host_put "$SIM/array" written.raw
tool build fresh.raw ubi.img built.raw
on_host cmp written.raw built.raw
format_script decode "$PART" written.raw decoded.img decoded.table >/dev/null

unbind
sim_set rollback 1
host_run cat built.raw | put_sectors 0 0
sim_set ops 0
bind
assert_eq "$(sim_get ops)" 0 'programs and erases of the probe'
blocks=56
whole=$MTD_NUM
make_partition ubi 0 $((blocks * BLOCK))
ubifs_mount
assert_same_tree files /mnt
make_files /mnt/more 2 10000
ubifs_umount
use_mtd_number "$whole"

# More history: pages with OOB bytes, sectors that fail and a bad block.
random_file pages $((6 * SECTOR))
erase_blocks "$blocks" 2
sim_set fail_next '2 program'
nandwrite -q --oob -s $((blocks * BLOCK)) "$MTD" pages
sim_set fail "$(locate $((blocks * PAGES + PAGES + LAST_DIE))) erase"
erase_blocks $((blocks + 1)) 1
head -c "$PAGE" pages >page
put $((blocks * PAGES + PAGES)) page
mark_bad $((blocks + 1))
assert_eq "$(health grown_bad)" 2 'grown-bad sectors'

nanddump -q --oob --bb=dumpbad -f image "$MTD"
host_put image driver.img
rm image
host_put "$DEVICE/table" driver.table
host_put "$SIM/array" used.raw
decoded=$(format_script decode "$PART" used.raw decoded.img decoded.table)
on_host cmp decoded.img driver.img
on_host cmp decoded.table driver.table
tool save-table used.raw tool.table
on_host cmp tool.table driver.table
info=$(tool info used.raw)
for die in $(each_die); do
	# shellcheck disable=SC2046
	set -- $(cd "$DEVICE/die$die" && cat factory_bad grown_bad spares_left)
	assert_eq "$(echo "$decoded" | sed -n "$((die + 1))p")" "$*" "the decoder's health"
	assert_match "$info" "^Die $die health: $1 factory-bad, $2 grown-bad, $3 spares left"
done
assert_match "$decoded" "^bad blocks: $((blocks + 1))\$"
assert_match "$info" "^Bad blocks: +$((blocks + 1))\$"
tool table used.raw | awk '$5 == "factory-bad" { print $2, $4 }' >listed
assert_same listed "$SIM/factory_bad"

# Bit flips in data, in check bytes and in an erased page, seen through the raw device.
flip $((blocks * PAGES)) 100 "$STRENGTH"
flip $((blocks * PAGES + 1)) $((PAGE + CHECK_AT + 3)) "$STRENGTH"
flip $((blocks * PAGES + 9)) 7 "$STRENGTH"
save_dump flipped.raw
tool extract --oob --bad-blocks=dump flipped.raw tool.img
on_host cmp tool.img driver.img

# What the tool builds from an image with OOB bytes has the same pages.
tool build --oob fresh.raw driver.img again.raw
format_script decode "$PART" again.raw again.img again.table >/dev/null
on_host cmp -i $((blocks * PAGES * SECTOR)) -n $((6 * SECTOR)) again.img driver.img

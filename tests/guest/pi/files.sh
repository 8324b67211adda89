# SPDX-License-Identifier: GPL-2.0-only
# Each way of raspberry-pi.md gets the files of a chip that lost power in a write, and changes
# neither the chip nor the dump. A variant is a part, a file system, and what else is special.
# variants: hn29w6411a,ubifs hn29w6411a,jffs2 hn29w12814a,ubifs hn29w12814a,jffs2,block2mtd
# variants: hn29v25611a,ubifs hn29v25611a,jffs2 hn29v128a1a,ubifs hn29v128a0a,jffs2,block2mtd
# variants: hn29v128a1a,ubifs,nor hn29v128a1a,jffs2,nor,block2mtd
# long: hn29w12814a,ubifs hn29w12814a,jffs2,block2mtd hn29v25611a,ubifs hn29v25611a,jffs2
# long: hn29v128a1a,ubifs hn29v128a0a,jffs2,block2mtd
# long: hn29v128a1a,ubifs,nor hn29v128a1a,jffs2,nor,block2mtd
# files: Documentation/raspberry-pi.md
# needs: and superand
# timeout: 600
# shellcheck shell=dash disable=SC2016,SC2034,SC2119

part=${VARIANT%%,*}
fs=$(echo "$VARIANT" | cut -d, -f2)
page=Documentation/raspberry-pi.md
need_programs flash-reader hitachi-and-image

# Make the owner's copy of the page, with the first lines corrected from its table.
correct_sizes() {
	local row name=superAND

	[ "$SIM_NAME" != andsim ] || name=$(echo "$part" | tr '[:lower:]' '[:upper:]')
	row=$(grep "^| [^|]*$name.* | .0x" "/src/$page" | cut -d'|' -f3- | tr -d '`|')
	# shellcheck disable=SC2086
	set -- $row
	assert_eq "$1 $2" "$((ERASE_SIZE / 1024)) $WRITE_SIZE" "the table's sizes"
	sed "s/^ERASE_KIB=.*/ERASE_KIB=$1/; s/^PAGE=.*/PAGE=$2 NAND_ID=$3/" "/src/$page" >page.md
	page=../tmp/page.md
}

# The last files are still in UBIFS's journal, and one write is torn.
use_until_power_fails() {
	make_files theirs 4 $((2 * ERASE_SIZE))
	if [ "$fs" = ubifs ]; then
		ubifs_create
	else
		jffs2_mount
	fi
	cp theirs/* /mnt
	umount /mnt
	"${fs}_mount"
	rm theirs/file1 /mnt/file1
	seq 2000 >theirs/late
	dd if=theirs/late of=/mnt/late conv=fsync status=none
	random_file noise $((8 * WRITE_SIZE))
	sim_set cut_on program
	sim_set cut_after "${CUT:-3}"
	dd if=noise of=/mnt/unfinished conv=fsync 2>/dev/null || true
	assert_eq "$(sim_get power)" 0 'the power'
	release_flash
}

# The stock guest has only some of its kernel's modules.
fetch_block2mtd() {
	host_run "dpkg-deb --fsys-tarfile \"\$MTD_TEST_CACHE\"/debs/linux-image-$(uname -r)_*.deb |" \
		"tar -x --wildcards '*/block2mtd.ko' '*/block/loop.ko' && tar -c lib" | tar -xC /
	depmod
	modprobe loop
}

# gets_files WORDS: by the block that has them
gets_files() {
	log_clear
	follow $page "$1"
	rm -f files/unfinished
	assert_same_tree theirs files
	rm -r files
	[ "$fs" != ubifs ] || assert_log 'recovery needed'
}

case $VARIANT in
hn29?128a*,nor*) sim_load superandsim "part=$part" label=superand timing=none ;;
hn29?128a*) sim_load superandsim "part=$part" label=superand nand_mode=1 timing=none ;;
*) sim_load andsim "part=$part" label=and timing=none ;;
esac
correct_sizes
use_until_power_fails
driver_unload "$SIM_NAME"

# As the overlay and the set-up leave the driver.
sim_set power 1
sim_set ops 0
DRIVER_ARGS='read_only=1 nand=1'
[ "$SIM_NAME" != andsim ] || DRIVER_ARGS='read_only=1 raw=1'
driver_load "$SIM_NAME"
sim_find

if [ "$fs" = ubifs ]; then
	gets_files 'ubiattach -p /dev/$CHIP'
else
	gets_files 'mount -t jffs2 -o ro $CHIP'
fi

# The torn sector gives status 3, which would not stop a person.
set +e
follow $page 'flash-reader chip.raw'
if [ "$SIM_NAME" = andsim ]; then
	follow $page 'hitachi-and-image extract'
else
	cp chip.raw chip.img
fi
set -e
assert_match "$(head -n 1 report.txt)" '^(GOOD|USABLE)'
md5sum chip.raw chip.img >sums

case $VARIANT in
*,ubifs*)
	assert grep -q 'UBI#' chip.img
	gets_files 'modprobe nandsim'
	;;
*,block2mtd)
	fetch_block2mtd
	gets_files 'modprobe block2mtd'
	;;
*)
	assert_fails grep -q 'UBI#' chip.img
	gets_files 'modprobe mtdram'
	;;
esac
assert md5sum -c sums

# Cutting out a second partition must not lose the rest of the image.
follow $page 'whole.img'
follow $page 'whole.img'
assert_eq "$(md5sum <whole.img)" "$(sed -n 's/chip.img$/-/p' sums)" 'the checksum of whole.img'
dd if=whole.img of=partition bs=1M skip=1 count=4 status=none
assert_same partition chip.img
assert_eq "$(sim_get ops)" 0 'programs and erases'

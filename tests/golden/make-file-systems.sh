# SPDX-License-Identifier: GPL-2.0-only
# Makes the images for superand/golden and nor/golden: a file system that was used, lost its
# power twice, and was not mounted after the second time. Run it with the tests/run of a
# release, so that its drivers write them. It replaces no image. 28a0aa2 has no NAND mode.
#	RELEASE/tests/run --set OUT=DIRECTORY tests/golden/make-file-systems.sh:VARIANT...
# variants: x8-ubifs x8-jffs2 x16-ubifs x16-jffs2 x8-32k-ubifs x16-8k-jffs2
# variants: x8-nand-jffs2 x16-nand-ubifs
# variants: hy29lv320b-ubifs hy29lv320b-jffs2 upd29f032202alt+x8-ubifs upd29f032202alt+x8-jffs2
# variants: upd29f032204alb+pair+big-ubifs upd29f032204alb+pair+big-jffs2
# needs: superand nor
# packages: xz-utils
# timeout: 300
# shellcheck shell=dash

FS=${VARIANT##*-}
# The partition takes in NOR's boot sectors, and superAND's highest addresses.
case ${VARIANT%-*} in
x8) family=superand end=top board='part=hn29v128a1a' ;;
x16) family=superand end=top board='part=hn29v128a0a' ;;
x8-32k) family=superand end=bottom board='part=hn29a128a1a erase_size=32768' ;;
x16-8k) family=superand end=bottom board='part=hn29a128a0a erase_size=8192' ;;
x8-nand) family=superand end=top board='part=hn29v128a1a nand_mode=1' ;;
x16-nand) family=superand end=top board='part=hn29v128a0a nand_mode=1' ;;
hy29lv320b) family=nor end=bottom board='part=hy29lv320b' ;;
upd29f032202alt+x8) family=nor end=top board='part=upd29f032202alt width=8' ;;
upd29f032204alb+pair+big)
	family=nor end=bottom board='part=upd29f032204alb interleave=2 byte_order=big'
	;;
esac
# A program is of 2 KiB on superAND, and of a word on NOR.
case $family in
superand) simulator=superandsim programs_to_cut=4 ;;
nor) simulator=nor29sim programs_to_cut=3000 ;;
esac

name=$OUT/$family/$VARIANT
host_run "test ! -e \"$name.raw.xz\"" || fail "$VARIANT has its image"
host_run "mkdir -p \"$OUT/$family\""

# Files are stored as they are, so that the image compresses well.
mount_plain() {
	"${FS}_mount" -o compr=none
}

# keep NAME COMMAND...: what it prints becomes that file, on flash and in "files"
keep() {
	local file="$1"

	shift
	"$@" >"files/$file"
	cat "files/$file" >"/mnt/$file"
}

# in_both COMMAND...: run it on flash and in "files"
in_both() {
	(cd files && "$@")
	(cd /mnt && "$@")
}

# repeated WORD BYTES
repeated() {
	yes "$1" | head -c "$2"
}

# cut_while_writing FILE
cut_while_writing() {
	sync
	sim_set cut_on program
	sim_set cut_after "$programs_to_cut"
	repeated unfinished 40000 | dd "of=/mnt/$1" bs=4096 conv=fsync 2>/dev/null || true
	assert_eq "$(sim_get power)" 0 'the power'
	release_flash
}

# shellcheck disable=SC2086
sim_load "$simulator" $board timing=none
{
	echo "board $simulator $board"
	mtd_debug info "$MTD" | sed '/^$/d; s/^/info /; s/ *$//'
	for attribute in subpagesize oobavail ecc_strength; do
		echo "attribute $attribute $(mtd_attr $attribute)"
	done
} >facts

case $FS in
ubifs) blocks=$((ERASE_SIZE < 65536 ? 40 : 26)) ;;
# JFFS2 crashes on a chip with no power unless it has free blocks to try.
jffs2) blocks=$((ERASE_SIZE < 65536 ? 256 : 10)) ;;
esac
size=$((blocks * ERASE_SIZE)) start=0
[ "$end" = bottom ] || start=$((MTD_SIZE - size))
echo "partition $start $size" >>facts
make_partition golden "$start" "$size"
if [ "$FS" = ubifs ]; then
	ubifs_create
else
	flash_erase -q "$MTD" 0 0
	jffs2_mount
fi

# These first files go through the file system's own compression.
mkdir files
in_both mkdir etc
keep etc/name echo "$VARIANT"
keep count seq 1500
keep noise head -c 1001 /dev/urandom
keep deleted seq 200
"${FS}_umount"

mount_plain
keep patched repeated patched 20000
keep shortened repeated shortened 9000
in_both rm deleted
cut_while_writing first-cut
power_cycle
make_partition golden "$start" "$size"
mount_plain
rm -f /mnt/first-cut

# Enough to make whole eraseblocks obsolete.
for round in $(seq 12); do
	keep overwritten repeated "round $round" $((size / 10 < 110000 ? size / 10 : 110000))
	sync
done
keep overwritten repeated last 5000
"${FS}_umount"

# On UBIFS these are only in the journal.
mount_plain
in_both dd if=/tmp/files/etc/name of=patched bs=1 seek=4090 conv=notrunc status=none
in_both truncate -s 4097 shortened
in_both mv count etc/count
keep etc/name echo "$VARIANT, renamed"
assert_same_tree files /mnt
cut_while_writing unfinished

(cd files && find . -type f -exec md5sum {} +) | sort -k2 | sed 's/^/file /' >>facts
[ "$family" = nor ] || sim_get spoiled | sed 's/^/spoiled /' >>facts
host_put facts "$name.facts"
hostcall "xz -9e >\"$name.raw.xz\"" <"$SIM/array"

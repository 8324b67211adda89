# SPDX-License-Identifier: GPL-2.0-only
# For the AND tests. A variant is a part, then any of andsim's parameters, joined by commas.
# shellcheck shell=dash disable=SC2034,SC2120

PART=${VARIANT%%,*}
PART=${PART:-hn29v25611a}
BOARD=$(echo "$VARIANT" | cut -s -d, -f2- | tr , ' ')
HOMES=15744

case $PART in
hn29v25611a) DIES=1 PAGE=2048 OOB=64 PAGES=64 STRENGTH=8 FREE_AT=0 FREE=32 MARKER_AT=32 CHECK_AT=45 ;;
hn29w6411a) DIES=1 PAGE=512 OOB=16 PAGES=32 STRENGTH=3 FREE_AT=6 FREE=2 MARKER_AT=0 CHECK_AT=8 ;;
*) DIES=2 PAGE=512 OOB=16 PAGES=32 STRENGTH=3 FREE_AT=6 FREE=2 MARKER_AT=0 CHECK_AT=8 ;;
esac
SECTOR=$((PAGE + OOB))
BLOCK=$((PAGE * PAGES))
# The least that leaves UBIFS some room, after UBI has reserved 2 % of the whole chip.
UBI_BLOCKS=$((PAGE == 512 ? 96 : 32))

# and_insert [PARAMETER...]: a factory-fresh chip, with no driver yet
and_insert() {
	# shellcheck disable=SC2086
	sim_insert andsim "part=$PART" timing=none $BOARD "$@"
}

and_start() {
	driver_load andsim
	sim_find
}

and_stop() {
	release_flash
	driver_unload andsim
	rmmod andsim
}

# get_sectors DIE SECTOR [COUNT]: their cells, on the standard output
get_sectors() {
	dd if="$SIM/array" bs=64k iflag=skip_bytes,count_bytes skip=$((($1 * 16384 + $2) * SECTOR)) \
		count=$((${3:-1} * SECTOR)) 2>/dev/null
}

# put_sectors DIE SECTOR: from the standard input
put_sectors() {
	dd of="$SIM/array" bs=64k oflag=seek_bytes seek=$((($1 * 16384 + $2) * SECTOR)) \
		conv=notrunc 2>/dev/null
}

each_die() {
	seq 0 $((DIES - 1))
}

# and_load [PARAMETER...]: the default chip after its first contact. That scan is
# slow, so the tests of one boot share its result. No parameter may move bad sectors.
and_load() {
	local die

	if [ ! -e "/run/$PART-pool0" ]; then
		DRIVER_ARGS='' sim_load andsim "part=$PART" timing=none
		for die in $(each_die); do
			get_sectors "$die" "$HOMES" 640 >"/run/$PART-pool$die"
		done
		and_stop
	fi
	and_insert "$@"
	for die in $(each_die); do
		put_sectors "$die" "$HOMES" <"/run/$PART-pool$die"
	done
	and_start
}

# small_partition BLOCKS: add it a few blocks in, and use it
small_partition() {
	make_partition small $((4 * BLOCK)) $(($1 * BLOCK))
}

# counter NAME: one of the simulator's
counter() {
	sed -n "s/^$1 //p" "$SIM/stats"
}

# health NAME: summed over the dies
health() {
	cat "$DEVICE"/die?/"$1" | awk '{ sum += $1 } END { print sum }'
}

chip_state() {
	cat "$DEVICE/state"
}

# pool DIE: "sector entry" for each slot in the table
pool() {
	hexdump -v -e '2/1 "%u " "\n"' "$DEVICE/table" | awk -v skip=$(($1 * 716 + 10)) -v first="$HOMES" '
		NR > skip && NR <= skip + 640 { print first + NR - skip - 1, $1 + 256 * $2 }
		END { exit NR < skip + 640 }' || fail "cannot read the table"
}

# locate PAGE: "DIE SECTOR" where that page of the whole chip is now
locate() {
	pool $(($1 % DIES)) | awk -v die=$(($1 % DIES)) -v home=$(($1 / DIES)) '
		$2 == home || $2 == home + 16384 { spare = $1 }
		END { print die, spare ? spare : home }'
}

# cells PAGE: that page's sector
cells() {
	# shellcheck disable=SC2046
	get_sectors $(locate "$1")
}

# flip PAGE FIRST-BYTE COUNT: flip COUNT bits, from that byte on
flip() {
	sim_set flip "$(locate "$1") $(seq $(($2 * 8)) $(($2 * 8 + $3 - 1)) | xargs)"
}

# filled OCTAL COUNT: that byte, so many times
filled() {
	head -c $(($2)) /dev/zero | tr '\0' "\\$1"
}

# random_oob FILE COUNT: none is FFh, since a page's two free bytes could both come out
# so, and then nothing would be programmed
random_oob() {
	random_file "$1.any" "$2"
	tr '\377' '\125' <"$1.any" >"$1"
}

# hex FILE [OFFSET COUNT]
hex() {
	hexdump -v -s "${2:-0}" -n "${3:-4096}" -e '/1 "%02x"' "$1"
}

# erase_blocks FIRST COUNT
erase_blocks() {
	flash_erase -q "$MTD" $(($1 * BLOCK)) "$2" || fail "cannot erase $MTD"
}

# put PAGE FILE [MODE [OOB-FILE]]
put() {
	mtd-page "$MTD" write $(($1 * PAGE)) "${3:-place}" "$2" "${4:-/dev/null}"
}

# get PAGE COUNT [MODE [OOB-BYTES]]: into data.out and oob.out; prints the ECC's counts
get() {
	mtd-page "$MTD" read $(($1 * PAGE)) "${3:-place}" $(($2 * PAGE)) "${4:-0}"
}

# assert_holds PAGE FILE
assert_holds() {
	mtd-page "$MTD" read $(($1 * PAGE)) place "$(wc -c <"$2")" 0 >/dev/null ||
		fail "cannot read page $1"
	assert_same data.out "$2"
}

# assert_commands 'NAME=COUNT...': all the programs and erases since the last call
assert_commands() {
	assert_eq "$(awk '/^(program[1-4]|erase|block_erase|recovery_write) / && $2 {
		printf "%s%s=%s", sep, $1, $2; sep = " " }' "$SIM/stats")" "$1" commands
	sim_set stats 0
}

# Write, overwrite and read back the first two blocks, across a rebind.
exercise() {
	random_file first $((2 * BLOCK))
	random_file second $((2 * BLOCK))
	put 0 first
	assert_holds 0 first
	erase_blocks 0 2
	put 0 second
	rebind
	assert_holds 0 second
}

# assert_refused STATE: only a read-only raw device, a log line, and no write
assert_refused() {
	assert_eq "$(chip_state)" "$1" state
	assert_eq "$(grep -c ^mtd /proc/mtd)" 1 'MTD devices'
	use_first_mtd
	assert_match "$(mtd_attr name)" '-raw$'
	assert_log 'not writing to it. Save the raw device'
	assert_fails flash_erase "$MTD" 0 1
	assert_eq "$(sim_get ops)" 0 'programs and erases'
}

# probe_fails MESSAGE PARAMETER...: with no device and no write; the driver must be loaded
probe_fails() {
	local message="$1"

	shift
	log_clear
	and_insert "$@"
	assert_log "$message"
	assert_eq "$(grep -c ^mtd /proc/mtd) $(sim_get ops)" '0 0' 'MTD devices and writes'
	rmmod andsim
}

# Wipe the table's sectors behind the driver's back, and probe again.
lose_table() {
	local die sector

	for die in $(each_die); do
		pool "$die" | awk -v die="$die" '$2 == 65534 { print die, $1 }'
	done >table-sectors
	unbind
	filled 377 "$SECTOR" >blank-sector
	while read -r die sector; do
		put_sectors "$die" "$sector" <blank-sector
	done <table-sectors
	sim_set ops 0
	bind
}

# ask FILE TEXT: write to a sysfs file in a way that reports the error
ask() {
	echo "$2" | dd of="$DEVICE/$1" conv=notrunc
}

# send FILE LOCAL-FILE
send() {
	dd if="$2" of="$DEVICE/$1" bs=4096 conv=notrunc
}

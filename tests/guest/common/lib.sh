# SPDX-License-Identifier: GPL-2.0-only
# For the tests that all three drivers must pass. $VARIANT names the chip,
# with -mapped after it for memory-mapped windows.
# shellcheck shell=dash disable=SC2034,SC2119,SC2120

# BLOCK is the eraseblock size from AREA on, which is clear of NOR's boot sectors.
# UNIT is how much of a write one power cut may harm. The tests add their own partitions,
# so on ARM they use the variants whose wiring has no partitioned node in the device tree.
AREA=$((1024 * 1024))
case ${VARIANT%-mapped} in
and) CHIP='andsim part=hn29v25611a' BLOCK=131072 UNIT=2048 ;;
and-2die) CHIP='andsim part=hn29w12814a' BLOCK=16384 UNIT=1024 ;;
and-gpio) CHIP='andsim part=hn29w6411a bus=gpio' BLOCK=16384 UNIT=512 ;;
superand) CHIP='superandsim part=hn29v128a1a' BLOCK=131072 UNIT=2048 ;;
superand-x16) CHIP='superandsim part=hn29a128a0a erase_size=32768' BLOCK=32768 UNIT=2048 ;;
superand-nand) CHIP='superandsim part=hn29v128a1a nand_mode=1 erase_size=32768' BLOCK=32768 UNIT=2048 ;;
superand-bare) CHIP='superandsim ready_pin=0 dse_pin=0 erase_size=16384' BLOCK=16384 UNIT=2048 ;;
nor) CHIP='nor29sim part=hy29lv320b wp_pin=1' BLOCK=65536 UNIT=2 ;;
nor-2bank) CHIP='nor29sim part=upd29f032204alb wp_pin=1' BLOCK=65536 UNIT=2 ;;
nor-acc) CHIP='nor29sim part=hy29lv320b wp_pin=1 acc_pin=1' BLOCK=65536 UNIT=2 ;;
*) fail "there is no chip '$VARIANT'" ;;
esac
[ "${VARIANT##*-}" != mapped ] || CHIP="$CHIP mapped=1"
FAMILY=${VARIANT%%-*}
# Room for UBIFS, and for UBI's reserve of 2 % of the chip's eraseblocks.
UBIFS_BLOCKS=$((BLOCK == 16384 ? 48 : 28))

# chip_load [PARAMETER...]: with timing=none, since the AND driver first scans the whole chip
chip_load() {
	# shellcheck disable=SC2086
	sim_load $CHIP timing=none "$@"
}

# add_partition NAME FIRST-BLOCK BLOCKS: counted from $AREA
add_partition() {
	use_first_mtd
	make_partition "$1" $((AREA + $2 * BLOCK)) $(($3 * BLOCK))
}

# Erase the first block of $MTD and fill its start from the file "sample".
write_sample() {
	[ -e sample ] || random_file sample 4096
	assert flash_erase -q "$MTD" 0 1
	assert dd if=sample of="$MTD" bs=4096 status=none
}

assert_sample() {
	assert dd if="$MTD" of=seen bs=4096 count=1 status=none
	assert_same seen sample
	assert_eq "$(mtd_attr ecc_failures)" 0 "ECC failures"
}

# Only the AND driver has spares.
assert_nothing_retired() {
	local file

	[ "$FAMILY" = and ] || return 0
	for file in "$DEVICE"/die*/grown_bad; do
		assert_eq "$(cat "$file")" 0 "$file"
	done
}

# chip_load_plain [PARAMETER...]: no sector is stood in for by a spare, and no power
# management makes accesses of its own
chip_load_plain() {
	[ "$FAMILY" != and ] || set -- factory_bad=0 "$@"
	chip_load "$@"
	echo on >"$DEVICE/power/control"
}

# surround_with_data BLOCKS: write to the block before $AREA and to the one after so many
surround_with_data() {
	local at

	random_file neighbour 4096
	for at in $((AREA - 4096)) $((AREA + $1 * BLOCK)); do
		assert dd if=neighbour of="$MTD" bs=4096 seek=$((at / 4096)) status=none
	done
}

remember_array() {
	host_put "$SIM/array" array-before
}

# assert_only_changed BLOCKS: since remember_array, no cell but in so many blocks from
# $AREA. Needs chip_load_plain.
assert_only_changed() {
	local first=$((AREA / 512)) end=$(((AREA + $1 * BLOCK) / 512)) unit=512 die=0

	host_put "$SIM/array" array-after
	case $VARIANT in
	and-2die) first=$((first / 2)) end=$((end / 2)) unit=528 die=16384 ;;
	and*) unit=528 ;;
	esac
	# shellcheck disable=SC2016
	host_run "cmp -l array-before array-after | awk -v unit=$unit -v die=$die" \
		"'"'{ n = int(($1 - 1) / unit); print die ? n % die : n }'"' | sort -nu" >changed
	assert test -s changed
	assert_ge "$(head -n 1 changed)" "$first" "the first changed unit of 512 bytes"
	assert_le "$(tail -n 1 changed)" $((end - 1)) "the last changed unit of 512 bytes"
}

# keep_busy COMMAND...: repeat it in the background until it fails, on CPU 1 if there is one
keep_busy() {
	(move_to_cpu 1 && while "$@" >/dev/null 2>&1; do :; done) &
}

# Follow the chip through a restart, for which it needs keep_at=$KEEP_ADDR.
watch_restart() {
	assert modprobe sim_restart "array=$SIM/array" "address=$((KEEP_ADDR + KEEP_SIZE - 4096))"
}

# UBI uses fastmap only with more than 64 eraseblocks. Large ones would make that slow.
has_room_for_fastmap() {
	[ "$BLOCK" -le 32768 ]
}

# torture ubifs|fastmap|jffs2|mtd MODES SEED CUTS: on a chip of its own; false if the promise
# broke. Leaves a checksum of the partition in $FLASH_SUM.
torture() {
	local program="torture-fs $1" module="$1" blocks span=24 status=0 level

	case $1 in
	ubifs) blocks=$((BLOCK == 16384 ? 40 : 28)) ;;
	fastmap) blocks=72 module=ubifs ;;
	jffs2) blocks=$((BLOCK < 65536 ? 16 : 8)) ;;
	mtd) blocks=3 program=torture-mtd ;;
	*) fail "FS must be ubifs, fastmap, jffs2 or mtd, not '$1'" ;;
	esac
	# A chip operation writes 2 KiB, or 512 bytes, or on NOR a word.
	case $VARIANT:$1 in
	and-2die:*) span=64 ;;
	nor*:mtd) span=1000 ;;
	nor*) span=6000 ;;
	esac

	chip_load
	if [ "$1" = fastmap ]; then
		has_room_for_fastmap || fail "fastmap needs more eraseblocks than the test has on $VARIANT"
		use_rebuilt_module ubi-fastmap fm_autoconvert=1
	fi
	[ "$1" = mtd ] || { modprobe "$module" && modprobe cut_shield "array=$SIM/array" "unit=$UNIT"; } ||
		fail "cannot load $1 and cut_shield"
	# The ARM guest has no kprobes, so there a seed repeats only the work and the cuts.
	[ "$GUEST" = arm ] || assert modprobe fixed_random
	# Each cut fills the log, which only V=1 shows. A warning or an oops still ends the test.
	level=$(cut -f1 /proc/sys/kernel/printk)
	[ "$level" -ge 8 ] || echo 3 >/proc/sys/kernel/printk
	echo 1 | tee /proc/sys/kernel/panic_on_warn >/proc/sys/kernel/panic_on_oops
	# shellcheck disable=SC2086
	$program "$SIM" "$MTD" "$AREA" $((blocks * BLOCK)) "$UNIT" "$span" "$2" "$3" "$4" \
		"make torture T=$VARIANT FS=$1 MODES=$2" || status=$?
	echo 0 | tee /proc/sys/kernel/panic_on_warn >/proc/sys/kernel/panic_on_oops
	echo "$level" >/proc/sys/kernel/printk
	[ "$1" = mtd ] || rmmod cut_shield
	[ "$GUEST" = arm ] || rmmod fixed_random
	[ "$status" -le 1 ] || fail "$program could not run"
	assert_eq "$(sim_get rules)" '' "the rules breached"
	use_mtd torture
	FLASH_SUM=$(md5sum <"$MTD")
	echo "checksum of the partition: ${FLASH_SUM%% *}"
	rmmod "$SIM_NAME"
	return "$status"
}

# SPDX-License-Identifier: GPL-2.0-only
# The benchmark's guest side, at the speed that $CLOCK names. $SETUPS lists what to
# measure, as SETUP:PART words; tests/bench/run chooses them and judges the results.
# shellcheck shell=dash

# Per cent by which the chips' times vary.
SPREAD=${SPREAD:-25}

# Three NOR sectors: two in one bank of the NEC part, and one in its other bank.
NOR_ERASED=$((0x100000))
NOR_SAME_BANK=$((0x180000))
NOR_OTHER_BANK=$((0x300000))

# report NAME FIELD=VALUE...
report() {
	local name="$1"

	shift
	note "measured $SETUP/$name/$CLOCK $*"
}

# nandsim never takes any time.
set_timing() {
	[ "$SIMULATOR" != nandsim ] || return 0
	sim_set timing "$1"
	sim_set spread "$SPREAD"
}

# The same work then meets the same times.
clear_counters() {
	sim_set spent 0
	sim_set stats 0
	[ "$SIMULATOR" != nandsim ] || return 0
	sim_set spread_ns 0
	sim_set seed "${SEED:-1}"
}

# Add what the simulator has counted to $RESULT. This starts no program, which would take time.
add_counters() {
	local spent name count fetches=0 spread=0

	read -r spent <"$SIM/spent"
	[ "$SIMULATOR" = nandsim ] || read -r spread <"$SIM/spread_ns"
	while read -r name count; do
		case $name in
		read1 | read2 | fetches) fetches=$((fetches + count)) ;;
		esac
	done <"$SIM/stats"
	RESULT="$RESULT $spent fetches=$fetches spread_ns=$spread"
}

# measure NAME JOB OFFSET LENGTH CHUNK [MORE...]
measure() {
	local name="$1" verb="$2" breaches

	shift 2
	sim_set breaches 0
	clear_counters
	job "$verb" "$MTD_NUM" "$@"
	add_counters
	read -r breaches <"$SIM/breaches"
	report "$name" "bytes=$2" "breaches=$breaches" "$RESULT"
}

# stopwatch COMMAND...
stopwatch() {
	clear_counters
	echo start >"$BENCH"
	"$@"
	job stop
	add_counters
}

# load_with_table BAD-SECTORS [PARAMETER...]: an AND chip that prepare.sh has seen
load_with_table() {
	local bad="$1" die

	shift
	[ ! -e /sys/module/hitachi_and ] || driver_unload andsim
	sim_insert andsim "part=$PART" timing=none "factory_bad=$bad" "$@"
	find_and_tails
	for die in $DIES; do
		host_get "$TABLES/$PART-$bad-$die" tail
		dd if=tail "of=$SIM/array" "bs=$TAIL" conv=notrunc oflag=seek_bytes \
			"seek=$(tail_offset "$die")" status=none
	done
	driver_load andsim
	sim_find
}

# load_chip BAD-SECTORS [PARAMETER...]: it takes no time until it is to be measured
load_chip() {
	if [ "$SIMULATOR" = andsim ]; then
		load_with_table "$@"
	else
		shift
		sim_load "$SIMULATOR" "part=$PART" timing=none "$@"
	fi
}

# Set the area to work on, and the size of a transfer, a tenth of it or less.
choose_area() {
	START=0 CHUNK=$ERASE_SIZE LENGTH=$((10 * ERASE_SIZE)) ERASE_LENGTH=$((10 * ERASE_SIZE))
	case $SIMULATOR:$PART in
	nor29sim:*) START=$NOR_ERASED CHUNK=512 LENGTH=5120 ERASE_LENGTH=$ERASE_SIZE ;;
	*:hn29w*) LENGTH=$((40 * ERASE_SIZE)) ERASE_LENGTH=$((40 * ERASE_SIZE)) ;;
	esac
}

erase_area() {
	job erase "$MTD_NUM" "$START" "$ERASE_LENGTH" "$ERASE_SIZE"
}

# The erase that is timed has data to erase.
measure_write_and_erase() {
	choose_area
	erase_area
	set_timing typical
	measure write write "$START" "$LENGTH" "$CHUNK"
	[ "${1-}" != and-read ] || measure read read "$START" "$LENGTH" "$CHUNK"
	measure erase erase "$START" "$ERASE_LENGTH" "$ERASE_SIZE"
}

setup_plain() {
	load_chip 0
	measure_write_and_erase and-read
}

setup_polled() {
	load_chip 0 ready_pin=0
	measure_write_and_erase
}

setup_acc() {
	load_chip 0 acc_pin=1
	measure_write_and_erase
}

setup_tenfold() {
	load_chip 0
	choose_area
	erase_area
	set_timing typical
	measure write write "$START" "$LENGTH" $((10 * CHUNK))
	measure read read "$START" "$LENGTH" $((10 * CHUNK))
}

setup_speedtest() {
	local count verb speed SPREAD=0

	# Its few operations would not average out, so both sides run without the spread.
	setup_plain
	set_timing none
	count=$((LENGTH / 5 / ERASE_SIZE))
	if [ "$SIMULATOR" = nor29sim ]; then
		make_partition boot-sector 0x4000 0x2000
		count=1
	fi
	set_timing typical
	log_clear
	mtd_test speedtest "count=$count"
	for verb in write read erase; do
		speed=$(kernel_log | sed -nE "s/.*: (eraseblock )?$verb speed is ([0-9]+) KiB.*/\2/p")
		report "its-$verb" "kib_per_s=$speed"
	done
}

# Make 290 sectors of a die fail, all of them in the area that is measured.
doom_sectors() {
	awk -v die="$1" '$1 == die { bad[$2] = 1 } END {
		for (sector = 0; count < 290; sector += 2)
			if (!(sector in bad)) { print die, sector, "program"; count++ }
	}' "$SIM/factory_bad" >doomed
	cat doomed >"$SIM/fail"
}

setup_worn() {
	local die

	load_chip 327
	choose_area
	erase_area
	for die in "$DEVICE"/die?; do
		doom_sectors "${die##*die}"
	done
	job write "$MTD_NUM" "$START" "$LENGTH" "$CHUNK"
	for die in "$DEVICE"/die?; do
		assert_eq $(($(cat "$die/factory_bad") + $(cat "$die/grown_bad"))) 617 "bad sectors"
	done
	measure_write_and_erase and-read
	unbind
	stopwatch try_bind
	report probe "$RESULT"
}

# Kernel stacks aside
vmalloc_bytes() {
	awk '!/copy_process|kernel_clone|dup_task/ && match($0, /pages=[0-9]+/) {
		pages += substr($0, RSTART + 6, RLENGTH - 6) } END { print pages * 4096 }' /proc/vmallocinfo
}

setup_size() {
	local before module

	load_chip 327
	unbind
	sleep 1
	before=$(vmalloc_bytes)
	stopwatch try_bind
	report memory "vmalloc_bytes=$(($(vmalloc_bytes) - before))" "$RESULT"
	for module in $MODULES; do
		report "$module" "bytes=$(cat "/sys/module/$module/coresize")"
	done
}

copy_and_sync() {
	cp file /mnt/file
	sync
}

setup_ubi() {
	# An erase in the background would add its deviation without delaying the work.
	local bytes=$((1024 * 1024)) SPREAD=0

	load_chip 327
	if [ "$SIMULATOR" = nor29sim ]; then
		make_partition ubi "$ERASE_SIZE" $((MTD_SIZE - ERASE_SIZE))
		bytes=$((32 * 1024))
	fi
	random_file file "$bytes"
	ubifs_create
	ubifs_umount

	set_timing typical
	stopwatch ubi_attach
	report attach "blocks=$((MTD_SIZE / ERASE_SIZE))" "$RESULT"
	ubifs_mount -o compr=none
	sync
	# UBI erases in the background what the mount has freed.
	sleep 5
	stopwatch copy_and_sync
	report write "bytes=$bytes" "$RESULT"
	echo 3 >/proc/sys/vm/drop_caches
	stopwatch cp /mnt/file copy
	report read "bytes=$bytes" "$RESULT"
	assert_same file copy
	set_timing none
	ubifs_umount
}

setup_gpio() {
	local bytes=8192

	load_chip 0 bus=gpio
	job erase "$MTD_NUM" 0 "$ERASE_SIZE" "$ERASE_SIZE"
	set_timing typical
	measure write write 0 "$bytes" "$bytes"
	measure read read 0 "$bytes" "$bytes"
}

# read_while_erasing NAME OFFSET GAP-US
read_while_erasing() {
	job write "$MTD_NUM" "$NOR_ERASED" 32 32
	measure "$1" erase-and-read "$NOR_ERASED" "$ERASE_SIZE" "$ERASE_SIZE" "$2" "$3"
}

measure_readers() {
	local SPREAD=0

	job write "$MTD_NUM" "$NOR_SAME_BANK" 32 32
	job write "$MTD_NUM" "$NOR_OTHER_BANK" 32 32
	set_timing typical
	read_while_erasing same-bank "$NOR_SAME_BANK" 1000
	read_while_erasing other-bank "$NOR_OTHER_BANK" 1000
}

measure_flood() {
	local SPREAD=0

	job write "$MTD_NUM" "$NOR_SAME_BANK" 32 32
	set_timing typical
	read_while_erasing flood "$NOR_SAME_BANK" 0
}

setup_readers() {
	load_chip 0
	measure_readers
}

setup_flood() {
	load_chip 0
	measure_flood
}

# These come last, because a breach stays allowed. Each is counted and reported.
load_with_kernel_driver() {
	allow_breach .
	modprobe -a cfi_probe cfi_cmdset_0002
	sim_insert nor29sim "part=$PART" timing=none chip_driver=cfi_probe
	DEVICE=/sys/bus/platform/devices/$(sim_get device)
	use_first_mtd
}

setup_kernel_plain() {
	load_with_kernel_driver
	measure_write_and_erase and-read
}

setup_kernel_readers() {
	load_with_kernel_driver
	measure_readers
}

setup_kernel_flood() {
	load_with_kernel_driver
	measure_flood
}

# shellcheck source=tests/bench/files.sh
. /src/tests/bench/files.sh
# shellcheck source=tests/bench/waits.sh
. /src/tests/bench/waits.sh
# shellcheck source=tests/bench/peer.sh
. /src/tests/bench/peer.sh

modprobe mtdbench
for SETUP in ${SETUPS:?run this through make bench}; do
	echo "measuring $SETUP"
	# The serial port must be quiet before the clock starts.
	sleep 0.1
	use_part "${SETUP#*:}"
	"setup_${SETUP%:*}"
	[ "$SIMULATOR" != nandsim ] || rmmod nandpeer
	rmmod "$SIMULATOR"
done

# SPDX-License-Identifier: GPL-2.0-only
# For the NOR tests. A board is a part and what is special about its wiring:
#   hy29lv320t+pair+big
# x8: byte mode; pair: two chips; big: big-endian; bare: no pin wired;
# pins: every pin wired; map: attached by do_map_probe("nor29");
# linear: a window that is not paged, so that the two banks share no lock;
# quirks: whatever any model of the part's twins does differently.
# shellcheck shell=dash disable=SC2034

# nor_board BOARD: set $SIM_ARGS, and describe the board in bus offsets
nor_board() {
	local feature

	PART=${1%%+*} CHIPS=1 CHIP_BYTES=2 SWAP=0
	SIM_ARGS="part=$PART"
	[ "$PART" != generic-x8 ] || CHIP_BYTES=1
	for feature in $(echo "${1#"$PART"}" | tr + ' '); do
		case $feature in
		x8) CHIP_BYTES=1 SIM_ARGS="$SIM_ARGS width=8" ;;
		pair) CHIPS=2 SIM_ARGS="$SIM_ARGS interleave=2" ;;
		big) SWAP=1 SIM_ARGS="$SIM_ARGS byte_order=big" ;;
		bare) SIM_ARGS="$SIM_ARGS ready_pin=0 reset_pin=0" ;;
		pins) SIM_ARGS="$SIM_ARGS wp_pin=1 acc_pin=1 vid_pin=1" ;;
		linear) SIM_ARGS="$SIM_ARGS linear=1" ;;
		quirks) ;;
		map) SIM_ARGS="$SIM_ARGS chip_driver=nor29" ;;
		*) fail "unknown board feature $feature" ;;
		esac
	done
	FEATURES=${1#"$PART"}+
	LANES="$CHIPS $CHIP_BYTES $SWAP"
	SECTOR=$((0x10000 * CHIPS))
	nor_geometry
	nor_commands
}

# board_has FEATURE
board_has() {
	[ "${FEATURES#*+"$1"+}" != "$FEATURES" ]
}

# $OVERLAY is where OTP mode shows its cells, $BANK_EDGE where the upper bank starts.
nor_geometry() {
	local size=$((0x400000)) overlay=$((0x10000)) boot_bank=$((0x200000))

	VENDOR=nec OTP_SIZE=$((0x10000 * CHIPS))
	case $PART in
	hy*) VENDOR=hynix overlay=$((0x4000)) OTP_SIZE=$((256 * CHIPS)) ;;
	*202al?) boot_bank=$((0x80000)) ;;
	*203al?) boot_bank=$((0x100000)) ;;
	generic) VENDOR=other size=$((0x200000)) boot_bank=$((0x100000)) ;;
	generic-x8) VENDOR=other size=$((0x100000)) boot_bank=$((0x80000)) ;;
	esac
	SIZE=$((size * CHIPS))
	case $PART in
	*t | generic)
		BOOT_BLOCK=$((SIZE - SECTOR)) OVERLAY=$((SIZE - overlay * CHIPS))
		BANK_EDGE=$((SIZE - boot_bank * CHIPS))
		;;
	*) BOOT_BLOCK=0 OVERLAY=0 BANK_EDGE=$((boot_bank * CHIPS)) ;;
	esac
}

# cycle OFFSET BYTE: a step for the "bus" control that gives every chip that command
cycle() {
	case $CHIPS$CHIP_BYTES in
	1?) printf 'w %x %s' $(($1)) "$2" ;;
	21) printf 'w %x %s%s' $(($1)) "$2" "$2" ;;
	22) printf 'w %x %s00%s' $(($1)) "$2" "$2" ;;
	esac
}

nor_commands() {
	local first=$((0xaaa * CHIPS)) second=$(((0x556 - CHIP_BYTES) * CHIPS))

	[ "$PART" != generic-x8 ] || first=$((0x555 * CHIPS)) second=$((0x2aa * CHIPS))
	AA=$(cycle $first aa)
	UNLOCK="$AA; $(cycle $second 55)"
	PROGRAM="$UNLOCK; $(cycle $first a0)"
	ERASE_SETUP="$UNLOCK; $(cycle $first 80)"
	ERASE="$ERASE_SETUP; $UNLOCK"
	BYPASS="$UNLOCK; $(cycle $first 20)"
	ID="$UNLOCK; $(cycle $first 90)"
	OTP="$UNLOCK; $(cycle $first 88)"
}

# nor_load BOARD [PARAMETER...]: with the driver; no time passes unless a parameter says so
nor_load() {
	driver_load nor29sim
	nor_insert "$@"
	nor_find
}

# nor_insert BOARD [PARAMETER...]: the simulator alone
nor_insert() {
	nor_board "$1"
	shift
	# shellcheck disable=SC2086
	sim_insert nor29sim $SIM_ARGS timing=none "$@"
	if board_has quirks && [ "$VENDOR" = nec ]; then
		sim_set quirks "deaf-suspend suspend-one-bank bypass-one-bank exit-by-reset quiet-window wp-in-verify"
	elif board_has quirks; then
		sim_set quirks quiet-window
	fi
	DEVICE=$(sim_get device)
	DRIVER=/sys/bus/platform/drivers/$DEVICE
	DEVICE=/sys/bus/platform/devices/$DEVICE
}

nor_find() {
	[ -e "$DEVICE/driver" ] || fail "the probe of $SIM_ARGS failed"
	use_first_mtd
}

nor_unload() {
	rmmod nor29sim || fail "cannot unload the simulator"
}

# Real timing, except that a sector is erased in $1 microseconds.
quick_erases() {
	sim_set timing typical
	sim_set erase_us "$1"
}

# by_hand STEPS: bus cycles that no driver makes
by_hand() {
	sim_set bus "$1"
}

# counted STAT: print it
counted() {
	local name count

	while read -r name count; do
		[ "$name" != "$1" ] || { echo "$count" && return; }
	done <<-END
		$(sim_get stats)
	END
	fail "the simulator does not count $1"
}

# assert_count STAT EXPECTED
assert_count() {
	assert_eq "$(counted "$1")" "$2" "the count of $1"
}

# race JOB OFFSET LENGTH USER...: see nor-race. On two CPUs, again until they have met.
race() {
	repeat_until "! grep -qx 'overlaps 0' race.log" race_once "$@"
	! has_two_cpus || assert grep -q '^overlaps [1-9]' race.log
}

race_once() {
	nor-race "$MTD" "$@" >race.log
}

# race_until STAT COUNT JOB...: on two CPUs, again until the simulator has counted so many
race_until() {
	local stat="$1" count="$2"

	shift 2
	sim_set stats 0
	repeat_until "[ \$(counted $stat) -ge $count ]" race "$@"
	assert_ge "$(counted "$stat")" "$count" "the count of $stat after $*"
}

# slowly COMMAND...: where two CPUs take turns on one of the host's, a typical program
# is over before the other gets its turn
slowly() {
	! has_two_cpus || sim_set timing max
	"$@"
	sim_set timing typical
}

# A boot ROM could read the chip now.
assert_idle() {
	assert_eq "$(sim_get state)" idle "the chip's state${1:+ $1}"
}

# Fill the cells with a pattern, behind the driver's back.
preload() {
	nor-io pattern 1 "$SIZE" >cells.bin
	load_cells
}

load_cells() {
	dd if=cells.bin of="$SIM/array" bs=1M conv=notrunc status=none
}

remember_cells() {
	dd if="$SIM/array" of=cells.bin bs=1M status=none
}

# They hold what preload gave them, or what remember_cells saw.
assert_cells_unchanged() {
	nor-io holds "$SIM/array" 0 cells.bin || fail "the cells changed${1:+ $1}"
}

# assert_refused REGEX: the probe fails with that in the log, and leaves the chip alone
assert_refused() {
	log_clear
	sim_set ops 0
	! try_bind 2>/dev/null || fail "the probe passed, where it should have said '$1'"
	assert_log "$1"
	assert_eq "$(sim_get ops)" 0 "programs and erases in a failed probe"
	assert_idle "after a failed probe"
}

# put OFFSET HEX, and erase OFFSET [LENGTH]
put() {
	nor-io poke "$MTD" $(($1)) "$2"
}

erase() {
	nor-io erase "$MTD" $(($1)) $((${2:-SECTOR}))
}

# assert_holds OFFSET FILE: read through the driver
assert_holds() {
	assert nor-io holds "$MTD" $(($1)) "$2"
}

# assert_erased OFFSET LENGTH
assert_erased() {
	nor-io repeat 0xff $(($2)) >erased.bin
	assert_holds "$1" erased.bin
}

# assert_bytes OFFSET HEX
assert_bytes() {
	assert_eq "$(nor-io peek "$MTD" $(($1)) $((${#2} / 2)))" "$2" "the data at $1"
}

# The driver reads what the cells hold.
assert_reads_cells() {
	# shellcheck disable=SC2086
	assert nor-sweep same "$MTD" "$SIM/array" $LANES
}

# assert_usable OFFSET: an erase, a write and a read all work there
assert_usable() {
	assert erase "$1"
	assert put "$1" 0123456789abcdef
	assert_bytes "$1" 0123456789abcdefffff
	assert_idle
}

# change_query CHANGE...: the chip's own CFI table, with only these changes
change_query() {
	local change

	sim_set query restore
	for change; do
		sim_set query "$change"
	done
}

# start_fault FAULT: the next program and the next erase meet it
start_fault() {
	case $1 in
	worn) sim_set fail_program 1 && sim_set fail_erase 1 ;;
	ignored) sim_set fail_silently 1 && start_fault worn ;;
	dead-*) sim_set dead_bus "${1#dead-}" ;;
	stuck) sim_set stuck 1 ;;
	locked) sim_set protected $((4 * SECTOR)) && sim_set protected $((8 * SECTOR)) ;;
	*) fail "unknown fault $1" ;;
	esac
}

end_faults() {
	local control

	for control in fail_program fail_erase fail_silently stuck; do
		sim_set $control 0
	done
	sim_set dead_bus off
	sim_set protected none
}

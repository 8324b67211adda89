# SPDX-License-Identifier: GPL-2.0-only
# What the superAND tests share.
# shellcheck shell=dash

# shellcheck disable=SC2034
SECTOR=2048

# board_parameters VARIANT: a variant is words joined by "-", such as x16-1v8-polled
board_parameters() {
	local supply=v bus=1 word

	for word in $(echo "$1" | tr - ' '); do
		case $word in
		x8) bus=1 ;;
		x16) bus=0 ;;
		1v8) supply=a ;;
		polled) echo ready_pin=0 ;;
		noirq) echo ready_irq=0 ;;
		cs) echo ce=bus ;;
		noce) echo ce=low ;;
		nowp) echo wp_pin=0 ;;
		nodse) echo dse_pin=0 ;;
		gpio) echo bus=gpio ;;
		nand) echo nand_mode=1 ;;
		*) fail "unknown word '$word' in variant $1" ;;
		esac
	done
	echo "part=hn29${supply}128a${bus}a"
}

# load_chip [PARAMETER...]: on the board that $VARIANT describes
# shellcheck disable=SC2046,SC2120
load_chip() {
	sim_load superandsim $(board_parameters "${VARIANT:-x8}") "$@"
}

# board_is WORD
board_is() {
	case "-$VARIANT-" in
	*"-$1-"*) ;;
	*) false ;;
	esac
}

# Keep runtime PM from adding to the chip's counts.
stay_awake() {
	echo on >"$DEVICE/power/control"
}

# chip_count NAME: one of the simulator's statistics
chip_count() {
	local name value

	while read -r name value; do
		[ "$name" != "$1" ] || echo "$value"
	done <"$SIM/stats"
}

# chip_mode_is REGEX
chip_mode_is() {
	grep -qxE "$1" "$SIM/mode"
}

# slice FILE OFFSET LENGTH: print those bytes, from a single read()
slice() {
	dd "if=$1" "bs=$(($3))" "skip=$(($2))" count=1 iflag=skip_bytes status=none
}

# put FILE TARGET OFFSET: with a single write()
put() {
	dd "if=$1" "of=$2" bs=1M "seek=$(($3))" oflag=seek_bytes conv=notrunc status=none
}

# blank_file FILE BYTES
blank_file() {
	head -c $(($2)) /dev/zero | tr '\0' '\377' >"$1"
}

# assert_holds SOURCE OFFSET FILE: $MTD or $SIM/array has the file's bytes there
assert_holds() {
	slice "$1" "$2" "$(stat -c %s "$3")" | cmp - "$3" || fail "$1 does not hold $3 at $2"
}

# preload FILE BYTES [OFFSET]: random data, put into the cells behind the driver's back
preload() {
	random_file "$1" "$2"
	put "$1" "$SIM/array" "${3:-0}"
}

# erase OFFSET [BLOCKS]: unlike flash_erase, this fails when the erase does
erase() {
	mtd_debug erase "$MTD" $(($1)) $((${2:-1} * ERASE_SIZE)) >/dev/null
}

# sag_for SECONDS: every program and erase fails, until a background job ends that
sag_for() {
	sim_set sag 1
	(sleep "$1" && sim_set sag 0) &
}

# drill_erase OFFSET IN-PANIC: print the erase's result and fail_addr. Needs erase-drill.
drill_erase() {
	assert modprobe erase_drill "dev=$MTD_NUM" "offset=$1" "in_panic=$2"
	cat /sys/module/erase_drill/parameters/result
	rmmod erase_drill
}

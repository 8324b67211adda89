# SPDX-License-Identifier: GPL-2.0-only
# A warm reset after every bus cycle of the driver's own operations, in every kind
# of sector, ends in a working probe and changes nothing else.
# A variant is a board and, after the slash, the part of the sweep to run.
# variants: hy29lv320t+bare/short upd29f032204alb+bare+quirks/short
# variants: hy29lv320b+bare+pins/array hy29lv320t+quirks/array upd29f032202alt+bare/array
# variants: upd29f032204alb+pins+quirks/array upd29f032203alt+x8+bare+quirks/array
# variants: hy29lv320b+pair+bare/short generic+map/array
# variants: hy29lv320t+bare/otp upd29f032204alt+bare/otp upd29f032202alb+x8+quirks/otp
# variants: hy29lv320b+pins/locks upd29f032203alt+pins+quirks/locks
# long: hy29lv320b+bare+pins/array hy29lv320t+quirks/array upd29f032202alt+bare/array
# long: upd29f032204alb+pins+quirks/array upd29f032203alt+x8+bare+quirks/array
# long: hy29lv320b+pair+bare/short generic+map/array
# long: hy29lv320t+bare/otp upd29f032204alt+bare/otp upd29f032202alb+x8+quirks/otp
# long: hy29lv320b+pins/locks upd29f032203alt+pins+quirks/locks hy29lv320t+bare/short
# timeout: 900
# shellcheck shell=dash

# sweep CHANGES COMMAND...: see nor-resets.c for the first
sweep() {
	local changes="$1" resets

	shift
	echo "$*"
	sim_set snapshot 1
	sim_set stats 0
	sim_set trace 1
	"$@" >/dev/null || fail "failed: $*"
	sim_set trace 0
	sim_get trace >cycles
	unbind
	# shellcheck disable=SC2086
	resets=$(nor-resets "$SIM" "$DRIVER" "$MTD" "$IDLE_PINS" cycles $changes) ||
		fail "a warm reset during $*"
	assert_ge "$resets" 4 "resets during $*"
	TOTAL=$((TOTAL + resets))
	sim_set rollback 1
	bind
}

# beside OFFSET: print a sector of the same bank
beside() {
	echo $(($1 < BANK_EDGE ? 2 * SECTOR : SIZE - 3 * SECTOR))
}

# assert_suspended OFFSET: or the sweep would not reach the states that matter most
assert_suspended() {
	case $VENDOR:$1 in
	other:* | *:"$UNDER" | nec:"$BOOT" | nec:"$FAR") assert_count suspends 0 ;;
	*) assert_ge "$(counted suspends)" 1 "suspends of the erase at $1" ;;
	esac
}

# erase_and_read OFFSET SIZE: the reader stops early, to keep the count of cycles down
erase_and_read() {
	RACE_LIMIT_MS=1 assert nor-race "$MTD" erase "$1" "$2" read="$(beside "$1")"
	assert_suspended "$1"
}

erase_and_put() {
	erase "$1" "$2" &
	until [ "$(sim_get state)" = busy ]; do :; done
	assert put $(($(beside "$1") + 64)) 30
	wait $! || fail "the erase failed"
	assert_suspended "$1"
}

sweep_erase() {
	sweep "erase=$1+$2" erase_and_read "$1" "$2"
}

# sweep_sector OFFSET SIZE
sweep_sector() {
	local word=$((CHIPS * CHIP_BYTES))

	sweep program put $(($1 + 64)) "$(commands_as_data "$word")"
	sweep program put $(($1 + 64)) "$(commands_as_data $((3 * word)))"
	! board_has pins || sweep program put $(($1 + 64)) "$(commands_as_data $((8 * word)))"
	sweep_erase "$1" "$2"
	sweep "erase=$1+$2 program" erase_and_put "$1" "$2"
}

# commands_as_data BYTES
commands_as_data() {
	echo 3000b0006000f000aa00550090008800a0008000200098001000400030003000 | cut -c1-$((2 * $1))
}

otp_put() {
	nor-io pattern 5 8 | flash_otp_write -u "$MTD" "$1"
}

confirmed() {
	echo y | "$@"
}

# The sectors: under the OTP area, another boot sector, one in each bank, the far end
nor_load "${VARIANT%/*}"
SMALL=$((0x2000 * CHIPS)) FIRST=$((0x2000 * CHIPS))
[ "$VENDOR" = nec ] || FIRST=$((0x4000 * CHIPS))
[ "$VENDOR" != other ] || SMALL=$FIRST
if [ "$BOOT_BLOCK" = 0 ]; then
	UNDER=0 BOOT=$((0x4000 * CHIPS)) FAR=$((SIZE - SECTOR))
else
	UNDER=$((SIZE - FIRST)) BOOT=$((SIZE - 0x4000 * CHIPS - SMALL)) FAR=0
fi
LOW=$((BANK_EDGE - SECTOR)) HIGH=$BANK_EDGE

preload
nor-io repeat 0xff 256 >blank.bin
for at in "$UNDER" "$BOOT" "$LOW" "$HIGH" "$FAR" "$(beside "$LOW")" "$(beside "$HIGH")"; do
	for chip in $(seq 0 $((CHIPS - 1))); do
		nor-io write "$SIM/array" $(((chip * SIZE + at + 64) / CHIPS)) <blank.bin
	done
done
[ "$VENDOR" = other ] || assert otp_put 0
IDLE_PINS="pin acc 0; pin vid 0; pin wp 1"
! board_has pins || IDLE_PINS="pin acc 0; pin vid 0; pin wp 0"
TOTAL=0
# Long enough to outlast the start of the probe
quick_erases 100000

case ${VARIANT#*/} in
short)
	sweep program put $((HIGH + 64)) "$(commands_as_data $((3 * CHIPS * CHIP_BYTES)))"
	sweep_erase "$FAR" "$SECTOR"
	if [ "$VENDOR" = hynix ]; then
		sweep_erase "$BOOT" "$SMALL"
	else
		sweep_erase "$LOW" "$SECTOR"
	fi
	;;
array)
	for kind in "$UNDER $FIRST" "$BOOT $SMALL" "$LOW $SECTOR" "$HIGH $SECTOR" "$FAR $SECTOR"; do
		# shellcheck disable=SC2086
		sweep_sector $kind
	done
	;;
otp)
	sweep none rebind
	sweep none flash_otp_info -u "$MTD"
	sweep otp-program otp_put $((OTP_SIZE > 512 ? 508 : 64))
	sweep otp-erase confirmed flash_otp_erase -u "$MTD" 0 "$OTP_SIZE"
	sweep otp-lock confirmed flash_otp_lock -u "$MTD" 0 "$OTP_SIZE"
	;;
locks)
	# A reset takes VID away, however short the pulse has been.
	allow_breach unprotect-pulse
	sweep none flash_lock -i "$MTD" 0 1
	sweep lock nor-io lock "$MTD" "$UNDER" "$FIRST"
	sim_set protected "$LOW"
	sim_set protected "$FAR"
	sweep unlock nor-io unlock "$MTD" "$FAR" "$SECTOR"
	;;
esac
note "$TOTAL warm resets"

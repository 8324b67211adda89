# SPDX-License-Identifier: GPL-2.0-only
# For the tests of flash-reader. A variant is a part, then its simulator's parameters, joined by commas.
# shellcheck shell=dash disable=SC2034

PART=${VARIANT%%,*}
BOARD=$(echo "$VARIANT" | cut -s -d, -f2- | tr , ' ')
case $PART in
hn29?128a*) SIMULATOR=superandsim ;;
hy* | upd* | generic*) SIMULATOR=nor29sim ;;
*) SIMULATOR=andsim ;;
esac
need_programs flash-reader

# fit_chip [PARAMETER...]: on the board, with no driver yet
fit_chip() {
	# shellcheck disable=SC2086
	sim_insert "$SIMULATOR" "part=$PART" timing=none $BOARD "$@"
	DEVICE=$(sim_get device)
	DRIVER=/sys/bus/platform/drivers/$DEVICE
	DEVICE=/sys/bus/platform/devices/$DEVICE
}

load_read_only() {
	DRIVER_ARGS="read_only=1 $([ "$SIMULATOR" != andsim ] || echo raw=1)" driver_load "$SIMULATOR"
}

# put_cells OFFSET: from the standard input
put_cells() {
	dd of="$SIM/array" bs=64k oflag=seek_bytes seek=$(($1)) conv=notrunc status=none
}

# rewire CONTROL VALUE: with the power off, as an owner would; then probe again
rewire() {
	[ ! -e "$DEVICE/driver" ] || unbind
	sim_set power 0
	sim_set "$1" "$2"
	sim_set power 1
	try_bind 2>/dev/null || true
}

# reads STATUS [ARGUMENT...]: flash-reader ends so, and what it said is in the file "said"
reads() {
	local wanted="$1" status=0

	shift
	flash-reader "$@" >said 2>&1 || status=$?
	[ "$status" = "$wanted" ] || fail "flash-reader $*: status $status, not $wanted: $(cat said)"
}

# said REGEX
said() {
	grep -qE -- "$1" said || fail "no '$1' in: $(cat said)"
}

assert_never_written() {
	assert_eq "$(sim_get ops)" 0 "programs and erases${1:+ $1}"
}

# assert_is_cells FILE
assert_is_cells() {
	assert_eq "$(md5sum <"$1")" "$(md5sum <"$SIM/array")" "the checksum of $1"
}

# blocks PAGE HEADING: print the shell blocks of that section
blocks() {
	awk -v heading="## $2" '
		/^## / { inside = $0 == heading }
		/^```$/ { code = 0 }
		code && inside { print }
		/^```sh$/ { code = 1 }' "/src/$1" | grep . || fail "$1 has no commands under $2"
}

# obey PAGE HEADING: run them in a shell that knows nothing of the test, up to the first failure
obey() {
	blocks "$@" >/run/commands
	env -i PATH=/bin sh -ex /run/commands || fail "a command under '$2' failed"
}

# SPDX-License-Identifier: GPL-2.0-only
# For the tests of the table and of whole images.
# shellcheck shell=dash disable=SC2034,SC2120,SC2153

SEED=${SEED:-1}
PIECES=$((PAGE == 512 ? 3 : 1))
LAST_DIE=$((DIES - 1))

# insert_unbound [PARAMETER...]: a factory-fresh chip and its drivers, not yet bound
insert_unbound() {
	and_insert "$@"
	echo 0 >/sys/bus/platform/drivers_autoprobe
	driver_load andsim
	echo 1 >/sys/bus/platform/drivers_autoprobe
	DRIVER=/sys/bus/platform/drivers/$(sim_get device)
	DEVICE=/sys/bus/platform/devices/${DRIVER##*/}
}

# cut_jobs 'JOB...' PLAN...: and-cuts, on a new chip for each job. $JOB and $PLAN override.
cut_jobs() {
	local jobs="$1" job result

	shift
	if [ -n "${JOB-}" ]; then
		[ -z "${REPLAYED-}" ] || return 0
		jobs=$JOB REPLAYED=yes
	fi
	[ -z "${PLAN-}" ] || set -- "$PLAN"
	for job in $jobs; do
		# Sector 2 is bad, so that a page which must survive is in a spare.
		insert_unbound "seed=$SEED" bad_sectors=2
		export SIM DEVICE DRIVER
		result=$(and-cuts "$job" "$SEED" "$@") || fail "$job: $result"
		echo "$job: $result"
		note "$job: $result"
		and_stop
	done
}

# table_hex OFFSET COUNT: bytes of the saved table
table_hex() {
	hex "$DEVICE/table" | cut -c$((2 * $1 + 1))-$((2 * ($1 + $2)))
}

# kept_sectors DIE: those that are kept for the table
kept_sectors() {
	pool "$1" | awk '$2 == 65534 { print $1 }'
}

# live_sectors DIE: those that hold a table, by copy and then by piece
live_sectors() {
	local sector

	for sector in $(kept_sectors "$1"); do
		hexdump -s $((($1 * 16384 + sector) * SECTOR)) -n 14 -v -e '/1 "%02x"' "$SIM/array"
		echo " $sector"
	done | sed -n 's/^484954414e444254.\{8\}//p' | sort | awk '{ print $NF }'
}

# What the table says of pages and blocks, which a table's own troubles must not change.
sector_map() {
	local die

	for die in $(each_die); do
		pool "$die" | awk '$2 < 32768'
	done
	table_hex 1300 128
}

# Data in the first block, with a page in a spare on each die; the file "kept" has it.
write_kept_data() {
	random_file kept $((8 * PAGE))
	erase_blocks 0 1
	for die in $(each_die); do
		sim_set fail "$(locate $((2 + die))) program"
	done
	put 0 kept
	assert_eq "$(health grown_bad)" "$DIES" 'grown-bad sectors'
}

mark_bad() {
	mtd-page "$MTD" mark-bad $(($1 * BLOCK))
}

# Build hitachi-and-image on the host, for tool.
build_tool() {
	host_run "make -s -C \"\$SRC/tools\" O=\"\$PWD\" CFLAGS=-O1" || fail "cannot build the tool"
}

tool() {
	host_run "./hitachi-and-image $*"
}

# format_script NAME ARGUMENT...: run one of tests/host/format on the host
format_script() {
	local name="$1"

	shift
	host_run "python3 -B \"\$SRC/tests/host/format/$name.py\" $*"
}

# destroy_table HOW DIE SECTOR...: by "flips", or by filling them with an octal byte
destroy_table() {
	local how="$1" die="$2" sector

	shift 2
	[ ! -e "$DEVICE/driver" ] || unbind
	for sector; do
		case $how in
		flips) sim_set flip "$die $sector $(seq 800 7 870 | xargs)" ;;
		*) filled "$how" "$SECTOR" | put_sectors "$die" "$sector" ;;
		esac
	done
	sim_set ops 0
	log_clear
}

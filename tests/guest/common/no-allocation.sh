# SPDX-License-Identifier: GPL-2.0-only
# No driver allocates memory to read, write or erase, or to replace a sector.
# variants: and and-2die superand superand-x16 nor nor-2bank
# needs: and superand nor bench
# files: tests/bench/lib.sh
# shellcheck shell=dash source=tests/bench/lib.sh

. /src/tests/bench/lib.sh

# allocates_nothing JOB LENGTH CHUNK
allocates_nothing() {
	job "$1" "$MTD_NUM" "$ERASE_SIZE" "$2" "$3"
	assert_eq "$(result allocations)" 0 "allocations in $1"
}

# erase_write_read WRITE READ CHUNK
erase_write_read() {
	allocates_nothing erase "$ERASE_SIZE" "$ERASE_SIZE"
	allocates_nothing "$1" 8192 "$3"
	allocates_nothing "$2" 8192 "$3"
}

modprobe mtdbench
part=${CHIP#*part=}
use_part "${part%% *}"
sim_load "$SIMULATOR" "part=$PART" timing=none

# The counter does count: a probe allocates.
unbind
job start
try_bind
job stop
assert_ge "$(result allocations)" 1 "allocations in a probe"
use_first_mtd

sim_set timing typical
erase_write_read write read 8192
allocates_nothing read 7777 1111

[ "$SIMULATOR" = andsim ] || return 0
erase_write_read write-oob read-oob "$WRITE_SIZE"
sim_set timing none
sim_set fail_next '1 erase'
allocates_nothing erase "$ERASE_SIZE" "$ERASE_SIZE"
sim_set fail_next '1 program'
allocates_nothing write 8192 8192
assert_ge "$(awk '{ sum += $1 } END { print sum }' "$DEVICE"/die?/grown_bad)" 2 "replaced sectors"

# SPDX-License-Identifier: GPL-2.0-only
# For the tests of what a board gets from all three drivers. $VARIANT names the chip.
# shellcheck shell=dash disable=SC2034 source=tests/guest/common/lib.sh
. /src/tests/guest/common/lib.sh

# The names of all MTDs, in the order of their numbers.
mtd_names() {
	sed -n 's/.*"\(.*\)"$/\1/p' /proc/mtd | xargs
}

# fis_entry NAME OFFSET SIZE: 256 bytes of RedBoot's directory, little-endian
fis_entry() {
	local word bit

	printf %s "$1"
	head -c $((16 - ${#1})) /dev/zero
	for word in "$2" "$2" "$3"; do
		for bit in 0 8 16 24; do
			printf %b "\\0$(printf %o $((word >> bit & 255)))"
		done
	done
	head -c 228 /dev/zero
}

# Put a directory with the partitions "boot", "root" and its own in the last block of $MTD.
write_fis_directory() {
	local last=$((MTD_SIZE - ERASE_SIZE))

	{
		fis_entry boot 0 "$AREA"
		fis_entry root $((2 * AREA)) "$AREA"
		fis_entry 'FIS directory' "$last" "$ERASE_SIZE"
		head -c $((4096 - 3 * 256)) /dev/zero | tr '\0' '\377'
	} >directory
	assert dd if=directory of="$MTD" bs=4096 seek=$((last / 4096)) status=none
}

# insert_copy MODULE NAME [PARAMETER...]: load a second copy under another name of the same length
insert_copy() {
	local module="$1" name="$2"

	shift 2
	host_put "$(find /lib/modules -name "$module.ko")" original.ko
	host_run "LC_ALL=C sed s/$module/$name/g original.ko" >"$name.ko"
	assert insmod "$name.ko" "$@"
}

# second_chip_load [PARAMETER...]: another of the same part, whose controls are in $SECOND_SIM
second_chip_load() {
	local module="${CHIP%% *}"

	SECOND_SIM=/sys/kernel/debug/2${module#?}
	# shellcheck disable=SC2086
	insert_copy "$module" "2${module#?}" ${CHIP#* } timing=none id=2 seed=2 "$@"
}

# The first scan of an AND chip takes long on GPIOs. Do it through windows, into the file "cells".
scan_through_windows() {
	# shellcheck disable=SC2086
	sim_load ${CHIP% bus=gpio} timing=none
	cp "$SIM/array" cells
	rmmod "$SIM_NAME"
}

# scanned_chip_load [PARAMETER...]: as chip_load, with the contents of that file
scanned_chip_load() {
	driver_unload andsim
	# shellcheck disable=SC2086
	sim_insert $CHIP timing=none "$@"
	cat cells >"$SIM/array"
	driver_load andsim
	sim_find
}

# SPDX-License-Identifier: GPL-2.0-only
# For the tests of what a board gets from all three drivers. $VARIANT names the chip.
# shellcheck shell=dash source=tests/guest/common/lib.sh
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
		fis_entry root "$AREA" "$AREA"
		fis_entry 'FIS directory' "$last" "$ERASE_SIZE"
		head -c $((4096 - 3 * 256)) /dev/zero | tr '\0' '\377'
	} >directory
	assert dd if=directory of="$MTD" bs=4096 seek=$((last / 4096)) status=none
}

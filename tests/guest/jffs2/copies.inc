# SPDX-License-Identifier: GPL-2.0-only
# Puts the flash in the states that garbage collection passes through. For nandsim.
# shellcheck shell=dash

# block_with TEXT: print the first eraseblock of the file "dump" that holds it
block_with() {
	dd if=dump bs="$ERASE_SIZE" skip=$(($(offset_of "$1" dump) / ERASE_SIZE)) count=1 status=none
}

# offset_of TEXT FILE
offset_of() {
	strings -t d "$2" | awk -v text="$1" '
		{ at = $1; sub(/^ *[0-9]+ /, "") }
		index($0, text) { print at + index($0, text) - 1; exit }'
}

unmount_and_dump() {
	jffs2_umount
	assert cp "$MTD" dump
}

# write_blocks FILE...: one to each eraseblock of blank flash. Blank pages stay unwritten.
write_blocks() {
	local file at=0

	erase_flash
	for file; do
		assert nandwrite -q --skip-all-ffs -s "$at" "$MTD" "$file"
		at=$((at + ERASE_SIZE))
	done
}

# add_spoiled_copy TEXT: as if the power failed while that text was being copied
add_spoiled_copy() {
	block_with "$1" >original
	cp original copy
	printf '#' | dd of=copy bs=1 seek="$(offset_of "$1" copy)" conv=notrunc status=none
	write_blocks original copy
}

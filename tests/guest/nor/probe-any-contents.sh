# SPDX-License-Identifier: GPL-2.0-only
# What a chip holds does not mislead the probe: zeros, FFh, or what looks like a query table.
# variants: hy29lv320t+pair+map upd29f032202alb+pair+bare hy29lv320b+map upd29f032204alt+x8+map
# shellcheck shell=dash

# A table for a uniform 1 MiB chip, from 10h to 30h.
TABLE="51 52 59 02 00 00 00 00 00 00 00 27 36 00 00 04 00 09 00 05 00 04 00 14 02 00 00 00 00 01 0f 00 00 01"

# plant FORMAT BYTES-AN-ENTRY: in each chip
plant() {
	local chip hex

	# shellcheck disable=SC2059,SC2086
	hex=$(printf "$1" $TABLE)
	for chip in $(seq 0 $((CHIPS - 1))); do
		nor-io poke "$SIM/array" $((chip * SIZE / CHIPS + 0x10 * $2)) "$hex"
	done
}

probe_is_right() {
	remember_cells
	bind
	assert_eq "$MTD_SIZE $(nor-io regions "$MTD")" "$geometry" "the geometry with $1"
	assert_cells_unchanged "with $1"
	assert_idle
	unbind
}

nor_load "$VARIANT"
geometry="$SIZE $(nor-io regions "$MTD")"
unbind

probe_is_right FFh
plant %s 1
probe_is_right "an x8 chip's table"
plant %s00 2
probe_is_right "an x16 chip's table"
if [ "$VENDOR" = hynix ]; then
	sim_set query silent
	probe_is_right "a table in the cells and none in the chip"
	sim_set query restore
fi
nor-io repeat 0 "$SIZE" >cells.bin
load_cells
probe_is_right zeros
bind
assert_usable "$SECTOR"

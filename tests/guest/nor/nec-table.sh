# SPDX-License-Identifier: GPL-2.0-only
# An NEC chip works under its own compatible whichever optional field its CFI table lacks.
# variants: upd29f032204alb upd29f032202alt
# shellcheck shell=dash

# lacks WHAT LOG CHANGE...
lacks() {
	local log="$2"

	echo "without $1"
	shift 2
	unbind
	change_query "$@"
	log_clear
	bind
	assert_log "$log"
	assert_eq "$MTD_SIZE $ERASE_SIZE" "$SIZE $SECTOR" "the geometry"

	# Each end goes as a whole, and alone.
	load_cells
	assert erase 0
	assert erase $((SIZE - SECTOR))
	assert nor-io holds "$SIM/array" 0 ends-erased.bin
	assert_usable "$BANK_EDGE"
}

nor_load "$VARIANT"
preload
cp cells.bin ends-erased.bin
for at in 0 $((SIZE - SECTOR)); do
	nor-io repeat 0xff "$SECTOR" | nor-io write ends-erased.bin "$at"
done

PLAIN='generic CFI chip .*boot side unknown$'
lacks "the boot flag" "$PLAIN" "4f 00"
lacks "a known boot flag" "$PLAIN" "4f ff"
lacks "version 1.1" "$PLAIN" "44 30"
lacks "the vendor table" "$PLAIN" "15 00 00"
lacks "its signature" "$PLAIN" "40 00 00"
lacks "the flag, in address order" "$PLAIN" "4f 00" "2d 3e 00 00 01 07 00 20 00"
lacks "the banks" 'NEC .* boot, 65536 bytes' "4a 00"

lacks "the times" 'NEC .*banks' "1f 00 00 00 00 00 00 00 00"
sim_set timing max
assert_usable "$BANK_EDGE"
sim_set timing none
lacks "the longest times" 'NEC .*banks' "23 00 00 00 00"
sim_set timing max
assert_usable "$BANK_EDGE"

# Another size is another part.
unbind
sim_set query restore
sim_set query "27 15"
sim_set query "31 1e"
assert_refused 'found a generic CFI chip .*, not a nec,'

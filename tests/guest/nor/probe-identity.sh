# SPDX-License-Identifier: GPL-2.0-only
# Hynix parts are known by their ID alone, NEC parts by their query table alone.
# shellcheck shell=dash disable=SC2086

for board in hy29lv320t hy29lv320b+pair; do
	nor_load "$board"
	regions=$(nor-io regions "$MTD")
	unbind
	sim_set query silent
	bind
	assert_eq "$(nor-io regions "$MTD")" "$regions" "the regions of $board by ID"
	assert nor-sweep sectors "$MTD" "$SIM/array" $LANES
	assert_usable "$SECTOR"

	unbind
	sim_set id "00ad 2249"
	assert_refused 'nor29.*(query|CFI)'
	nor_unload
done

nor_load upd29f032202alt
unbind
sim_set query silent
assert_refused 'nor29.*(query|CFI)'

# This is the code of a bottom-boot part with other banks.
sim_set query restore
sim_set id "0010 225f"
bind
assert_eq "$(nor-io regions "$MTD")" "63x64K 8x8K" "the regions under another device code"
quick_erases 20000
sim_set stats 0
assert nor-race "$MTD" erase $((BANK_EDGE - SECTOR)) "$SECTOR" read="$BANK_EDGE"
assert_count suspends 0

# With no usable size of bank 2 the chip works as one bank.
for sectors in 00 ff; do
	unbind
	sim_set query "4a $sectors"
	bind
	sim_set stats 0
	assert nor-race "$MTD" erase "$BANK_EDGE" "$SECTOR" read=0 read=$((BANK_EDGE + SECTOR))
	assert_ge "$(counted suspends)" 1 "suspends with 4Ah = $sectors"
	assert put $((BANK_EDGE - 2)) 01020304
	assert_bytes $((BANK_EDGE - 2)) 01020304
	assert_idle
	assert erase $((BANK_EDGE - SECTOR)) $((2 * SECTOR))
done

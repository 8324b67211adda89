# SPDX-License-Identifier: GPL-2.0-only
# A run of small reads fetches each page once. Any read that checks a place goes to
# the chip, and sees a flip in the parity as it does one in the data.
# variants: hn29v25611a hn29w12814a
# shellcheck shell=dash

# assert_fetches COUNT WHAT STEP...: leaves what the steps read in "got"
assert_fetches() {
	local count="$1" what="$2"

	shift 2
	sim_set stats 0
	mtd-steps "$MTD" "$@" >got
	assert_eq "$(counter read1)" "$count" "fetches for $what"
}

DRIVER_ARGS=raw=1 and_load
random_file data $((4 * PAGE))
erase_blocks 0 2
put 0 data

sim_set stats 0
dd "if=$MTD" of=got bs=96 count=$((4 * PAGE)) iflag=count_bytes status=none
assert_same got data
assert_eq "$(counter read1)" 4 'fetches for four pages'

assert_fetches 2 'two runs' read 0 8 read "$PAGE" 8 read 8 8 read $((PAGE + 8)) 8
assert_fetches 2 'the same bytes twice' read 0 8 read 0 8
assert_fetches 2 'a piece and then the page' read 0 8 read 0 "$PAGE"
assert_fetches 2 'pieces around an erase' read 0 8 erase "$BLOCK" "$BLOCK" read 8 8
assert_fetches 2 'pieces around a write' read 0 8 write "$BLOCK" data read 8 8
sleep 0.1
assert_fetches 1 'a piece after a pause' read 16 8

assert_fetches 2 'a read-back' read 0 8 set "$SIM/flip" "$(locate 0) $((8 * SECTOR - 9))" read 0 8
assert_eq "$(mtd_attr corrected_bits)" 1 'flips seen in the parity'
assert_fetches 2 'a page with a flip' read 0 8 read 8 8

flip 1 $((SECTOR - 2)) "$(mtd_attr bitflip_threshold)"
assert_eq "$(get 1 1 | cut -d' ' -f2)" "$(mtd_attr bitflip_threshold)" 'flips that ask for a scrub'

use_mtd "$(mtd_attr name)-raw"
sim_set stats 0
dd "if=$MTD" of=got bs=8 count=2 status=none
assert_eq "$(counter read1)" 2 'fetches for the raw device'

# SPDX-License-Identifier: GPL-2.0-only
# mtdinfo, flash_erase, nandwrite, nanddump, nandtest and nandflipbits work.
# variants: hn29v25611a hn29w12814a
# newest-variants: hn29v25611a
# guests: stock newest
# shellcheck shell=dash

and_load
assert_match "$(mtdinfo "$MTD")" "Minimum input/output unit size: +$PAGE bytes"
small_partition 4

random_file data $((3 * BLOCK - 100))
flash_erase -q "$MTD" 0 0
nandwrite -q -p "$MTD" data
{ cat data; filled 377 $((BLOCK + 100)); } >expected
nanddump -q -f dump "$MTD"
assert_same dump expected

# A dump with its OOB bytes goes back in, with and without ECC.
nanddump -q --oob -f whole "$MTD"
for option in --oob '--oob --noecc'; do
	flash_erase -q "$MTD" 0 0
	# shellcheck disable=SC2086
	nandwrite -q $option "$MTD" whole
	nanddump -q --oob -f again "$MTD"
	assert_same again whole
done

nandflipbits -q "$MTD" 0@5 7@300
nanddump -q -f dump "$MTD"
assert_same dump expected
assert_eq "$(mtd_attr corrected_bits) $(mtd_attr ecc_failures)" '2 0' 'ECC statistics'
nanddump -q --noecc -f dump "$MTD"
assert_eq "$(cmp -l dump expected | wc -l)" 2 'bytes changed by nandflipbits'

nandtest -r 1 "$MTD" >log 2>&1 || fail "nandtest: $(tail -n 3 log)"
assert_match "$(cat log)" 'Finished pass 1 successfully'

flash_erase -q "$MTD" 0 0
filled 377 $((4 * BLOCK)) >blank
assert_holds 0 blank

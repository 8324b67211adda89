# SPDX-License-Identifier: GPL-2.0-only
# Each program and erase command is used where it is the right one.
# variants: hn29v25611a hn29w12814a
# shellcheck shell=dash

# One bad sector, in block 1 and in the second group of eight.
and_insert factory_bad=0 bad_sectors=$((PAGES / DIES + 9))
and_start
random_file data "$PAGE"
random_oob free "$FREE"
filled 000 "$PAGE" >zeros
sim_set stats 0

erase_blocks 0 1
if [ "$PART" = hn29v25611a ]; then
	assert_commands erase=64
	erase_blocks 1 1
	assert_commands erase=64
	overwrite=program4=1
else
	assert_commands 'erase=8 block_erase=3'
	erase_blocks 1 1
	assert_commands 'erase=16 block_erase=2'
	overwrite='program2=1 erase=1'
fi

put 0 data
assert_eq "$(counter read1) $(counter read2)" '0 0' 'reads before a program'
assert_commands program2=1
put 1 /dev/null auto free
assert_commands program3=1
put 1 data
assert_commands program1=1
put 0 /dev/null auto free
assert_commands program3=1
assert_holds 0 data
assert_holds 1 data

put 0 zeros raw
assert_commands "$overwrite"
get 0 1 raw >/dev/null
assert_same data.out zeros

sim_set stats 0
get 1 0 auto "$FREE" >/dev/null
assert_same oob.out free
assert_eq "$(counter read1) $(counter read2)" '0 1' 'reads for the OOB alone'

# A factory-fresh sector holds the marker, so it is not erased.
random_file two $((2 * PAGE))
put $((2 * PAGES)) two
sim_set stats 0
put $((2 * PAGES + 2)) data
assert_commands program1=1
assert_holds $((2 * PAGES)) two

# Far more additions than the fifteen that a sector may take.
for byte in $(seq 254 -1 235); do
	filled "$(printf %o "$byte")" 1 >byte
	put 5 /dev/null auto byte
done
get 5 0 auto 1 >/dev/null
assert_eq "$(hex oob.out)" e0

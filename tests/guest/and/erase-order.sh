# SPDX-License-Identifier: GPL-2.0-only
# A block's first page is erased to the end before any other erase begins,
# and its second before a block erase covers the first again.
# variants: hn29v25611a hn29w12814a hn29w6411a
# shellcheck shell=dash disable=SC2153

and_load timing=typical
spare_front=$(awk -v homes=$((PAGES / DIES)) '$1 == 0 && $2 % homes == 0 { print $2 / homes; exit }' \
	"$SIM/factory_bad")

for block in 0 1 2 3 "$spare_front"; do
	random_file data "$BLOCK"
	put $((block * PAGES)) data
	front=$(locate $((block * PAGES)))
	sim_set history 0
	erase_blocks "$block" 1
	assert_eq "$(head -n 2 "$SIM/history" | xargs)" "begin erase $front end erase $front" \
		"the start of block $block's erase"
	second=$(locate $((block * PAGES + 1)))
	first_seen=$(grep -Ex -m 1 "begin block_erase $front|end (block_)?erase $second" "$SIM/history")
	assert_match "$first_seen" '^end '
	filled 377 "$BLOCK" >blank
	assert_holds $((block * PAGES)) blank
done
assert_ge "${front#* }" "$HOMES" "the last block's first sector"

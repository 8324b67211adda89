# SPDX-License-Identifier: GPL-2.0-only
# A block's first page is erased to the end before any other erase begins,
# and each of its sectors is erased exactly once.
# variants: hn29v25611a hn29w12814a hn29w6411a
# long: hn29w6411a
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
	assert_eq "$(awk '$1 == "begin" { for (i = 0; i < ($2 == "erase" ? 1 : 8); i++) print $3, $4 + i }' \
		"$SIM/history" | sort | uniq -c | awk '{ print $1 }' | uniq -c | xargs)" "$PAGES 1" \
		"sectors of block $block, and erases of each"
	filled 377 "$BLOCK" >blank
	assert_holds $((block * PAGES)) blank
done
assert_ge "${front#* }" "$HOMES" "the last block's first sector"

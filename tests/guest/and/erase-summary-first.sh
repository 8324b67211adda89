# SPDX-License-Identifier: GPL-2.0-only
# A page that may hold a JFFS2 summary is erased first and alone, unless the block is UBI's.
# Page 0 comes next, and each sector is erased exactly once.
# variants: hn29v25611a hn29w12814a hn29w6411a
# long: hn29w6411a
# shellcheck shell=dash disable=SC2153

# fill START END: block 1, with those bytes at its ends
fill() {
	random_file middle $((BLOCK - 8))
	# shellcheck disable=SC2059
	{ printf "$1" && cat middle && printf "$2"; } >data
	put "$PAGES" data
}

# assert_starts_with PAGE...: erase block 1
assert_starts_with() {
	local page expected=

	for page; do
		expected="$expected begin erase $(locate "$page") end erase $(locate "$page")"
	done
	sim_set history 0
	erase_blocks 1 1
	assert_eq " $(head -n $((2 * $#)) "$SIM/history" | xargs)" "$expected" 'the first erases'
	assert_eq "$(awk '$1 == "begin" { for (i = 0; i < ($2 == "erase" ? 1 : 8); i++) print $3, $4 + i }' \
		"$SIM/history" | sort | uniq -c | awk '{ print $1 }' | uniq -c | xargs)" "$PAGES 1" \
		'sectors, and erases of each'
	assert_holds "$PAGES" blank
}

and_load
last=$((2 * PAGES - 1))
filled 377 "$BLOCK" >blank
erase_blocks 1 1

for magic in '\205\030\205\002' '\002\205\030\205'; do
	fill data "$magic"
	flip "$last" $((PAGE - 1)) 1
	assert_starts_with "$last" "$PAGES"
	fill 'UBI#' "$magic"
	flip "$PAGES" 0 1
	assert_starts_with "$PAGES"
done

fill data data
assert_starts_with "$PAGES"
fill data data
flip "$last" 0 $((STRENGTH + 1))
assert_starts_with "$last" "$PAGES"
assert_eq "$(mtd_attr ecc_failures)" 0 'ECC failures'

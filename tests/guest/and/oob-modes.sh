# SPDX-License-Identifier: GPL-2.0-only
# Place, auto and raw OOB access reach the free bytes and never the marker.
# variants: hn29v25611a hn29w12814a
# shellcheck shell=dash

and_load
erase_blocks 0 1
random_file data "$PAGE"
random_oob free $((2 * FREE))
filled 000 "$OOB" >zeros
filled 377 "$PAGE" >blank

assert_marked() {
	cells "$1" >sector
	assert_eq "$(hex sector $((PAGE + MARKER_AT)) 6)" 1c71c71c71c7 "page $1's marker"
}

# Auto: the free bytes of consecutive pages, packed.
put 0 /dev/null auto free
get 0 0 auto $((2 * FREE)) >/dev/null
assert_same oob.out free
get 1 0 place "$OOB" >/dev/null
assert_eq "$(hex oob.out "$FREE_AT" "$FREE")" "$(hex free "$FREE" "$FREE")" 'free bytes'
assert_marked 1
put 0 data
assert_eq "$(get 0 1 auto "$FREE")" '0 0 0' 'ECC counts'
assert_same data.out data
assert_eq "$(hex oob.out)" "$(hex free 0 "$FREE")" 'free bytes after the data'

# Place: zeros go into the free bytes, and spoil neither marker nor check bytes.
put 2 data place zeros
assert_eq "$(get 2 1 place "$OOB")" '0 0 0' 'ECC counts'
assert_same data.out data
assert_eq "$(hex oob.out "$FREE_AT" "$FREE")" "$(hex zeros 0 "$FREE")" 'free bytes'
assert_marked 2

# Raw: the caller's check bytes, and no correction.
put 3 data raw zeros
assert_marked 3
assert_eq "$(hex sector $((PAGE + CHECK_AT)) 8)" 0000000000000000 'check bytes'
assert_fails_with 'Bad message' get 3 1
flip 2 0 1
assert_eq "$(get 2 1 raw "$OOB")" '0 0 0' 'ECC counts'
cells 2 >sector
cat data.out oob.out >seen
assert_same seen sector

# An all-FF page is not programmed, and stays writable.
filled 377 "$OOB" >blank-oob
sim_set ops 0
put 4 blank place blank-oob
assert_eq "$(sim_get ops)" 0 programs
put 4 data
assert_holds 4 data

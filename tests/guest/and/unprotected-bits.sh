# SPDX-License-Identifier: GPL-2.0-only
# A failure that ECC may cover is accepted only where there is ECC: not in the free
# OOB bytes, and not in a raw page.
# variants: hn29v25611a
# shellcheck shell=dash disable=SC2153

# write_over PAGE STUCK-BYTE MODE
write_over() {
	sim_set stuck_bits "$(locate "$1") $((8 * $2)) 1"
	sim_set fail "$(locate "$1") program correctable"
	put "$1" zeros "$3" free
	get "$1" 1 "$3" "$FREE" >/dev/null
	assert_same data.out zeros
	assert_same oob.out free
}

and_load
erase_blocks 0 1
filled 0 "$PAGE" >zeros
filled 0 "$FREE" >free

write_over 1 100 auto
assert_eq "$(health grown_bad)" 0 'sectors retired for a bit that ECC covers'
write_over 2 $((PAGE + FREE - 1)) auto
write_over 3 100 raw
assert_eq "$(health grown_bad)" 2 'sectors retired'

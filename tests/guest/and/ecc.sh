# SPDX-License-Identifier: GPL-2.0-only
# Flips up to the ECC's strength are corrected and counted; more give EBADMSG and cost no spare.
# variants: hn29v25611a hn29w12814a
# guests: stock mips
# shellcheck shell=dash

and_load
random_file data $((4 * PAGE))
erase_blocks 0 1
put 0 data

flip 0 0 1
flip 1 $((PAGE - 1)) "$STRENGTH"
flip 2 $((PAGE + CHECK_AT)) 2
assert_eq "$(get 0 4)" "$((STRENGTH + 3)) $STRENGTH 0" 'ECC counts'
assert_same data.out data
assert_eq "$(mtd_attr corrected_bits)" $((STRENGTH + 3))

sim_set ops 0
flip 1 50 1
assert_fails_with 'Bad message' get 0 4
assert_eq "$(mtd_attr ecc_failures)" 1
tail -c $((2 * PAGE)) data >rest
assert_holds 2 rest
assert_eq "$(sim_get ops) $(health grown_bad)" '0 0' 'writes and retired sectors'

erase_blocks 0 1
put 0 data
assert_eq "$(get 0 4)" '0 0 0' 'ECC counts after an erase'

# SPDX-License-Identifier: GPL-2.0-only
# MEMREAD counts its own spoiled sectors, and not those that another reader finds meanwhile.
# shellcheck shell=dash

load_chip nand_mode=1
sim_set spoil 1000
sim_set spoil 1001

(while :; do slice "$MTD" $((1000 * SECTOR)) "$SECTOR" >/dev/null; done) &
wait_until 2 grep -qvx 0 "$MTD_SYS/ecc_failures"
before=$(mtd_attr ecc_failures)
assert_eq "$(mtd-page "$MTD" read 0 auto 1048576 0)" '0 0 0' 'the statistics of sound sectors'
assert_ge "$(mtd_attr ecc_failures)" $((before + 2)) "the other reader's failures"
assert_fails_with '^0 0 2$' mtd-page "$MTD" read $((900 * SECTOR)) auto 1048576 0

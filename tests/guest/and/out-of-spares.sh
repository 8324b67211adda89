# SPDX-License-Identifier: GPL-2.0-only
# Bad sectors shift nothing; with no spare left a failure gives EIO and old data still reads.
# variants: hn29v25611a hn29w12814a
# shellcheck shell=dash disable=SC2153

homes=$((PAGES / DIES))
# The partition's first, middle and last sectors.
and_insert bad_sectors=$((4 * homes)),$((6 * homes)),$(((DIES - 1) * 16384 + 8 * homes - 1))
and_start
whole=$MTD
size=$MTD_SIZE
random_file data $((4 * BLOCK))
small_partition 4
erase_blocks 0 4
put 0 data

check_old_data() {
	use_first_mtd
	assert_eq "$MTD_SIZE" "$size" size
	assert_holds $((4 * PAGES)) data
}
check_old_data

# All but three of die 0's spares have worn out unnoticed; then homes follow.
pool 0 | awk '$2 == 65535 && ++n > 3 { print 0, $1 }' >"$SIM/fail"
random_file page "$PAGE"
erase_blocks 10 4
for block in 10 11 12; do
	sim_set fail "$(locate $((block * PAGES))) program"
	put $((block * PAGES)) page
done
sim_set fail "$(locate $((13 * PAGES))) program"
assert_fails_with 'Input/output error' put $((13 * PAGES)) page
assert_eq "$(cat "$DEVICE/die0/spares_left")" 0
assert_log 'no spare is left'
sim_set fail "$(locate $((14 * PAGES + 2))) erase"
flash_erase "$whole" $((14 * BLOCK)) 1 >log 2>&1 || true
assert_match "$(cat log)" 'Input/output error'

mtd-page "$whole" mark-bad $((13 * BLOCK))
power_cycle
check_old_data
for block in 10 11 12; do
	assert_holds $((block * PAGES)) page
done
assert_eq "$(mtd-page "$MTD" is-bad $((13 * BLOCK))) $(mtd-page "$MTD" is-bad $((12 * BLOCK)))" '1 0'
assert_eq "$(mtd_attr bad_blocks) $(cat "$DEVICE/die0/spares_left")" '1 0'
erase_blocks 20 1
put $((20 * PAGES)) page
assert_holds $((20 * PAGES)) page

# SPDX-License-Identifier: GPL-2.0-only
# A read waits only for the program or erase in progress, and long reads stop neither of those.
# The test counts the operations that begin during 40 reads. The benchmark measures the times.
# variants: and and-2die superand
# guests: stock arm
# arm-variants: and-2die superand
# long: arm
# shellcheck shell=dash

length=$((256 * 1024)) dies=1
[ "$VARIANT" != and-2die ] || dies=2

chip_load
write_sample
assert flash_erase -q "$MTD" $((AREA + length)) $((length / BLOCK))
sim_set timing typical
mtd-read-beside "$SIM" "$MTD" "$AREA" "$length" >result || fail 'mtd-read-beside failed'
read -r total most progress <result
note "$VARIANT: $total operations began during the reads, at most $most in one"
note "$VARIANT: $progress operations during a read of 128 KiB"

# One can begin between the read and each look at the counter.
assert_le "$most" $((2 * dies)) 'operations during one read'
assert_le "$total" $((20 * dies)) 'operations during all reads'
assert_ge "$progress" $((2 * dies)) 'operations during a long read'

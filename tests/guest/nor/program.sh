# SPDX-License-Identifier: GPL-2.0-only
# Writes go through unlock bypass, and one that did not take is never called a success.
# variants: hy29lv320b upd29f032203alt+bare upd29f032204alb+x8 generic+map
# guests: stock mips
# mips-variants: hy29lv320b
# shellcheck shell=dash

nor_load "$VARIANT" timing=typical
sim_set erase_us 1000
AT=$((2 * SECTOR))

nor-io pattern 1 256 | tr '\377' '\1' >data.bin
sim_set stats 0
assert nor-io write "$MTD" "$AT" <data.bin
assert_holds "$AT" data.bin
if [ "$VENDOR" = other ]; then
	assert_count programs $((256 / CHIP_BYTES))
else
	assert_count bypass_programs $((256 / CHIP_BYTES))
	assert_count programs 0
fi
assert_idle

# Bits can be cleared one by one. Data that spells commands is only data.
AT=$((AT + 0x1000))
for data in f0f0aa55 70302a55 00000000; do
	assert put "$AT" "$data"
	assert_bytes "$AT" "$data"
done
assert put $((AT + 4)) f000b000300090000000
assert_bytes $((AT + 4)) f000b000300090000000

assert_fails_with 'File exists' put "$AT" 00000100
assert_fails_with 'File exists' put "$AT" ffffffff
assert_bytes "$AT" 00000000
assert_idle

sim_set fail_program 3
assert_fails_with 'Remote I/O error' put $((AT += 32)) 0102030405060708
assert_idle "after DQ5"

# The second word differs from a blank one in neither DQ7 nor DQ6.
sim_set fail_silently 1
sim_set fail_program 2
assert_fails put $((AT += 32)) fefefefefefefefe
assert_idle "after an ignored program"

# The program ends at each read in turn, under data with each pattern of status bits.
sim_set timing max
for reads in 1 2 3 4; do
	sim_set finish_at_read "$reads"
	assert put $((AT += 32)) 00002000400060008000a000c000e0004400e400
	assert_bytes "$AT" 00002000400060008000a000c000e0004400e400
done
sim_set finish_at_read 0
assert_usable $((2 * SECTOR))

# SPDX-License-Identifier: GPL-2.0-only
# Once its log has wrapped, mtdoops erases inside the panic (from Linux 6.12), with the driver in use.
# variants: and and-2die superand-nand nor nor-2bank
# newest-variants: and-2die superand-nand nor
# long: and nor-2bank
# guests: arm newest
# boots: 2
# needs: and superand nor common
# shellcheck shell=dash

chip_load "keep_at=$KEEP_ADDR"
add_partition oops 1 2

if [ "$BOOT" = 2 ]; then
	assert_eq "$(mtd_attr ecc_failures)" 0 "ECC failures"
	assert_match "$(dd if="$MTD" bs=4096 skip=$((BLOCK / 4096 - 1)) count=1 | strings)" \
		' from |Kernel panic'
	assert_eq "$(dd if="$MTD" bs=4096 skip=$((BLOCK / 4096)) count=1 | tr -d '\377' | wc -c)" 0 \
		"bytes left of the oldest record"
	assert_nothing_retired
	exit 0
fi

# record NUMBER: only its number and mtdoops's magic, which is 5d005e00h
record() {
	printf '%b\0\0\0\0\136\0\135' "\\$1" >header
	dd if=header of=record bs=4096 conv=sync status=none
}

# The next record is the first block's last, and the one after it is in use.
assert flash_erase -q "$MTD" 0 0
record 2
assert dd if=record of="$MTD" bs=4096 seek=$((BLOCK / 4096 - 2)) status=none
record 1
assert dd if=record of="$MTD" bs=4096 seek=$((BLOCK / 4096)) status=none

assert modprobe mtdoops mtddev=oops record_size=4096
add_partition work 3 1
watch_restart
expect_warning "Kernel panic.*the chip is busy"
sim_set timing typical
# This guest's timers fire only at ticks, and a typical superAND erase is over before the next.
[ "$FAMILY" != superand ] || sim_set timing max
keep_busy flash_erase -q "$MTD" 0 1
sleep 0.2
echo busy >/sys/module/sim_restart/parameters/panic_when
wait
fail "the erasing ended before the panic"

# SPDX-License-Identifier: GPL-2.0-only
# mtdoops records a real panic, whatever the chip is doing, and the next boot reads it.
# variants: and and-2die superand nor nor-2bank superand-x16-mapped nor-mapped
# newest-variants: and-2die superand nor
# guests: stock newest
# long: and nor-2bank superand-x16-mapped nor-mapped
# boots: 5
# needs: and superand nor common
# shellcheck shell=dash

seq 2000 | head -c 4096 >sample

# panic_when busy|bus COMMAND...
panic_when() {
	local moment="$1"

	shift
	expect_warning "Kernel panic.*the chip is.* $moment"
	sim_set timing typical
	keep_busy "$@"
	sleep 0.2
	echo "$moment" >/sys/module/sim_restart/parameters/panic_when
	wait
	fail "$1 ended before the panic"
}

erase_and_write() {
	flash_erase -q "$MTD" 0 1 && dd if=/dev/zero of="$MTD" bs="$BLOCK" count=1
}

chip_load "keep_at=$KEEP_ADDR"
add_partition data 0 1
[ "$BOOT" != 1 ] || write_sample
assert_sample
assert_nothing_retired

# With room to spare: from Linux 6.12, a record that fills the log erases the first ones.
add_partition oops 1 3
assert dd if="$MTD" of=records bs=8192 count=4 status=none
assert_eq "$(mtd_attr ecc_failures)" 0 "ECC failures"
for earlier in $(seq $((BOOT - 1))); do
	dd if=records of=record bs=8192 skip=$((earlier - 1)) count=1 status=none
	assert_match "$(strings record)" "last words of boot $earlier"
	assert_match "$(strings record)" 'Kernel panic'
done
[ "$BOOT" != 5 ] || exit 0

assert modprobe mtdoops mtddev=oops record_size=8192
add_partition work 4 1
watch_restart
echo "last words of boot $BOOT" >/dev/kmsg
case $BOOT in
1) panic_now ;;
2) panic_when busy flash_erase -q "$MTD" 0 1 ;;
3) panic_when bus dd if="$MTD" of=/dev/null bs="$BLOCK" ;;
4) panic_when bus erase_and_write ;;
esac

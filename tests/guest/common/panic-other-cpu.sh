# SPDX-License-Identifier: GPL-2.0-only
# mtdoops records a panic on one CPU that stops the other inside the driver, with its lock held.
# variants: and-2die superand-x16 nor-2bank
# guests: smp
# long: and-2die superand-x16
# boots: 4
# needs: and superand nor common
# shellcheck shell=dash

# panic_in ACCESSES STATE COMMAND...: as for hold_cpu_1
panic_in() {
	sim_set timing typical
	hold_cpu_1 "$@"
	echo "boot $BOOT: CPU 1 is held" >/dev/kmsg
	panic_now
}

erase_work() {
	flash_erase -q "$MTD" 0 1
}

write_work() {
	dd if=/dev/zero of="$MTD" bs=4096 count=1
}

move_to_cpu 0
chip_load_plain "keep_at=$KEEP_ADDR"
if [ "$BOOT" = 1 ]; then
	surround_with_data 3
	remember_array
fi

add_partition oops 0 2
assert dd if="$MTD" of=records bs=8192 count=3 status=none
assert_eq "$(mtd_attr ecc_failures)" 0 "ECC failures"
for earlier in $(seq $((BOOT - 1))); do
	dd if=records bs=8192 skip=$((earlier - 1)) count=1 status=none | strings >record
	assert grep -q "boot $earlier: CPU 1 is held" record
	assert grep -q 'Kernel panic' record
	assert grep -q 'CPU: 0 PID' record
done
if [ "$BOOT" = 4 ]; then
	assert_only_changed 3
	assert_nothing_retired
	exit 0
fi

assert modprobe mtdoops mtddev=oops record_size=8192
add_partition work 2 1
assert erase_work
watch_restart
case $BOOT:$FAMILY in
1:superand) panic_in 2 data-input-address write_work ;;
1:*) panic_in 2 mid-command write_work ;;
2:*) panic_in 1 busy write_work ;;
3:*) panic_in 1 busy erase_work ;;
esac

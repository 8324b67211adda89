# SPDX-License-Identifier: GPL-2.0-only
# reboot -f during erases on two chips that mtdconcat joins leaves both readable by a boot ROM.
# mtdconcat does not pass a reboot on, and a map driver never registers the chips that it joins.
# variants: and-2die superand nor nor-2bank
# long: and-2die superand nor
# boots: 2
# needs: and superand nor common board
# shellcheck shell=dash

is_busy() {
	[ "$(cat "$1/state")" != idle ]
}

# This variant is attached by a map driver.
if [ "$VARIANT" = nor-2bank ]; then
	driver_load nor29sim
	# shellcheck disable=SC2086
	sim_insert $CHIP timing=none chip_driver=none
	second_chip_load chip_driver=none
	join="chip_driver=nor29 names=$(sim_get device),$(cat "$SECOND_SIM/device")"
else
	chip_load label=first
	second_chip_load label=second
	join=names=first,second
fi
watch_restart
insert_copy sim_restart 2im_restart "array=$SECOND_SIM/array" "address=$KEEP_ADDR"

if [ "$BOOT" = 1 ]; then
	# shellcheck disable=SC2086
	assert modprobe mtd_joiner $join
	use_mtd joined
	echo typical | tee "$SIM/timing" >"$SECOND_SIM/timing"
	keep_busy flash_erase -q "$MTD" "$AREA" 2
	keep_busy flash_erase -q "$MTD" $((MTD_SIZE / 2 + AREA)) 2
	wait_until 5 is_busy "$SIM"
	wait_until 5 is_busy "$SECOND_SIM"
	reboot -f
	fail "the guest did not reboot"
fi

for watcher in sim_restart 2im_restart; do
	assert_eq "$(cat /sys/module/$watcher/parameters/left_in)" idle "the state that $watcher saw"
done

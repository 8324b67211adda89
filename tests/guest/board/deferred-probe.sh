# SPDX-License-Identifier: GPL-2.0-only
# Whichever GPIO has a controller that comes later, the probe waits for it, with no error
# in the log and no change to the chip. Then the kernel probes again by itself.
# variants: and-2die and-gpio superand nor-acc
# long: and-gpio
# shellcheck shell=dash

case $VARIANT in
and-2die) pins='ce reset rdy' ;;
and-gpio) pins='we oe sc cde data ce' wiring=ready_pin=0 ;;
superand) pins='ce wp dse rdy' wiring=erase_size=16384 ;;
nor-acc) pins='acc vid reset wp rdy' wiring=vid_pin=1 ;;
esac
other=nor29sim
[ "$FAMILY" != nor ] || other=superandsim

driver_load "${CHIP%% *}"
[ "$VARIANT" != and-gpio ] || scan_through_windows
for pin in $pins; do
	log_clear
	# shellcheck disable=SC2086
	sim_insert $CHIP timing=none "late_pin=$pin" ${wiring-}
	assert_match "$(cat /sys/kernel/debug/devices_deferred)" "^$(sim_get device).*$pin"
	assert_eq "$(mtd_names)" '' "the devices without $pin"
	assert_eq "$(sim_get ops)" 0 "programs and erases without $pin"
	assert_no_log 'error|failed|cannot get'

	[ ! -e cells ] || cat cells >"$SIM/array"
	sim_set late_pin 0
	# The kernel tries again when any driver has bound.
	assert modprobe "$other"
	wait_until 60 grep -q ^mtd /proc/mtd
	rmmod "$other"
	sim_find
	write_sample
	assert_sample
	rmmod "$SIM_NAME"
done

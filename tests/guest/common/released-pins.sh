# SPDX-License-Identifier: GPL-2.0-only
# After an unbind, an unload or a failed probe, the host drives no pin high: that would feed a chip
# whose supply is off. The simulators' GPIO controller keeps its outputs, as a Raspberry Pi's does.
# variants: and-gpio and-2die superand nor-acc
# shellcheck shell=dash disable=SC2034

case $VARIANT in
# The probe reads a part that it knows from end to end, which is slow on pins.
and-gpio) CHIP='andsim part=hn29w25611 bus=gpio' board='sectors=32 factory_bad=0' reset=res ;;
and-2die) board='' reset=res ;;
superand) board=bus=gpio reset=dse ;;
nor-acc) board=vid_pin=1 reset=reset ;;
esac

# driven LEVEL: how many of the chip's pins are outputs at that level. No driver may hold them.
driven() {
	local chip base count line direction level found=0

	chip=$(grep -lx "$SIM_NAME" /sys/class/gpio/gpiochip*/label)
	read -r base <"${chip%/*}/base"
	read -r count <"${chip%/*}/ngpio"
	for line in $(seq "$base" $((base + count - 1))); do
		echo "$line" >/sys/class/gpio/export || fail "GPIO $line is still held"
		read -r direction <"/sys/class/gpio/gpio$line/direction"
		[ "$direction" = in ] || read -r level <"/sys/class/gpio/gpio$line/value"
		[ "$direction" = in ] || [ "$level" != "$1" ] || found=$((found + 1))
		echo "$line" >/sys/class/gpio/unexport
	done
	echo "$found"
}

# shellcheck disable=SC2086
sim_insert $CHIP $board timing=none
# Read-only, an AND driver need not format the chip.
[ "$FAMILY" != and ] || DRIVER_ARGS=read_only=1
driver_load "$SIM_NAME"
sim_find
assert dd if="$MTD" of=/dev/null bs=2048 count=1 status=none

unbind
assert_eq "$(driven 1)" 0 'the number of high outputs after an unbind'
assert_eq "$(sim_get state)" idle "the chip's state for a boot ROM"
case $FAMILY in
superand) assert_eq "$(sim_get wp)" 1 'the write protection' ;;
nor) assert_eq "$(driven 0)" 3 'the number of low outputs, which are WP#, ACC and VID' ;;
esac

bind
driver_unload "$SIM_NAME"
assert_eq "$(driven 1)" 0 'the number of high outputs after an unload'

sim_set power 0
driver_load "$SIM_NAME"
assert test ! -e "$DEVICE/driver"
assert_eq "$(driven 1)" 0 'the number of high outputs after a failed probe'
sim_set power 1

# A board whose boot loader drives the pin may have no resistor on it.
sim_set bus "pin $reset 1"
bind
unbind
assert_eq "$(driven 1)" 1 "the number of high outputs, when $reset was one before the probe"

# SPDX-License-Identifier: GPL-2.0-only
# A wrong node or a missing chip gives no MTD, no write, and a message that names the cause.
# variants: and superand nor
# guests: arm
# needs: and superand nor common
# shellcheck shell=dash disable=SC2034

# A pin that does not exist might yet appear, so the kernel defers that probe and lists why.
assert_refused() {
	assert_match "$(kernel_log; cat /sys/kernel/debug/devices_deferred)" "$1"
	assert_fails grep ^mtd /proc/mtd
	log_clear
}

# wrong_node NODE MESSAGE [PARAMETER]: a child of the simulator's node
wrong_node() {
	[ -z "${SIM_NAME-}" ] || rmmod "$SIM_NAME"
	sim_insert "${CHIP%% *}" timing=none "node=$1" ${3+"$3"}
	assert_refused "$2"
	assert_eq "$(sim_get ops)" 0 "programs and erases with $1"
}

# wrong_board NODE MESSAGE: a node with memory windows
wrong_board() {
	assert modprobe of_board "name=$1"
	assert_refused "$2"
	rmmod of_board
}

# no_chip MESSAGE: the loaded simulator's bus floats high, then low
no_chip() {
	local level

	DEVICE=$(sim_get device)
	DRIVER=/sys/bus/platform/drivers/$DEVICE
	for level in ff 00; do
		sim_set dead_bus "$level"
		assert_fails try_bind
		assert_refused "$1"
	done
}

driver_load "${CHIP%% *}"
case $FAMILY in
and)
	wrong_node no-ce 'cannot get ce-gpios for die 0'
	wrong_node seven-data-lines 'data-gpios has 7 pins' bus=gpio
	wrong_node hn29v25611a-mmio 'has ID 07 92, the .* has 07 9a' part=hn29w6411a
	no_chip 'no .* answers'
	wrong_board and-two-windows 'no "address" window'
	wrong_board and-ram 'no .* answers'
	;;
superand)
	wrong_node wrong-pin 'cannot get ce-gpios'
	wrong_node wrong-chip 'found an HN29V128A1A, not an HN29A128A1A'
	no_chip 'no chip answers|is not a superAND chip'
	wrong_board superand-two-windows 'no "address" window'
	wrong_board superand-small-window '"data" window is too small'
	wrong_board superand-ram 'no chip answers|is not a superAND chip'
	;;
nor)
	wrong_node wrong-pin 'cannot get reset-gpios'
	wrong_node wrong-chip 'found a .*, not a nec,upd29f032204al'
	no_chip 'no chip'
	wrong_board nor-no-window 'reg is missing'
	wrong_board nor-no-width 'bank-width is missing'
	wrong_board nor-small-window 'window of 256 bytes is too small'
	wrong_board nor-ram 'no chip'
	;;
esac

# SPDX-License-Identifier: GPL-2.0-only
# A freed control pin becomes an input only if it is known to be high, and to have been an input.
# needs: control-pin
# shellcheck shell=dash

# leaves STATE PARAMETER...: input, high or low, after a claim and a release
leaves() {
	local expected=$1 state=input line=/sys/module/control_pin/parameters

	shift
	assert modprobe control_pin "$@"
	case $(cat $line/output)$(cat $line/high) in
	YY) state=high ;;
	YN) state=low ;;
	esac
	rmmod control_pin
	assert_eq "$state" "$expected" "the pin with $*"
}

leaves input asserted=1
leaves input asserted=0 active_low=1
leaves low asserted=0
leaves low asserted=1 active_low=1

# The boot loader drives it, so the board may have no resistor on it.
leaves high asserted=0 active_low=1 output=1 high=1
leaves high asserted=0 active_low=1 output=1 high=1 no_direction=1

# This could be WP, which must not rise.
leaves low asserted=1 active_low=1 unreadable=1

# SPDX-License-Identifier: GPL-2.0-only
# The module loads from the alias of its device.
# guests: stock arm
# shellcheck shell=dash

sim_insert superandsim
assert_fails grep '^superand ' /proc/modules

alias=$(cat /sys/bus/platform/devices/superand*/modalias \
	/sys/bus/platform/devices/superandsim*/*/modalias 2>/dev/null |
	grep -E '^platform:superand$|Crenesas,hn29v128a1a$' | head -n 1)
[ "$GUEST" = stock ] || assert_match "$alias" '^of:'
modprobe "$alias"
sim_find

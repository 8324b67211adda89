# SPDX-License-Identifier: GPL-2.0-only
# A query table that makes no sense is refused with the reason, and nothing is written.
# variants: upd29f032204alb generic+map
# guests: stock arm
# arm-variants: upd29f032204alb
# shellcheck shell=dash

# refuses REGEX CHANGE...
refuses() {
	local reason="$1"

	shift
	change_query "$@"
	assert_refused "nor29.*($reason)"
}

nor_load "$VARIANT"
unbind

refuses 'command set' "13 01 00"
refuses 'size|large|window|bytes' "27 ff"
refuses 'size|large|window|bytes' "27 20"
refuses 'size|region|bytes' "27 00"
refuses 'size|region|bytes' "27 14"
refuses region "2c 00"
refuses region "2c ff"
refuses region "2c 01"
refuses region "2d ff ff ff ff"
refuses region "2f 00 00"
# Regions whose sum is right only modulo 2^32
refuses region "2c 03" "35 ff ff 00 01"

sim_set query restore
bind
assert_usable "$SECTOR"

# SPDX-License-Identifier: GPL-2.0-only
# An MTD is named by linux,mtd-name, or else by label, or else after its device.
# variants: and-2die superand nor
# shellcheck shell=dash

# expect_name NAME [PARAMETER...]
expect_name() {
	local name="$1"

	shift
	chip_load "$@"
	name=${name:-${DEVICE##*/}}
	[ "$FAMILY" != and ] || name="$name $name-raw"
	assert_eq "$(mtd_names)" "$name" "the name"
	rmmod "$SIM_NAME"
}

# shellcheck disable=SC2034
[ "$FAMILY" != and ] || DRIVER_ARGS=raw=1
expect_name ''
expect_name data label=data
expect_name physmap-flash.0 label=data mtd_name=physmap-flash.0

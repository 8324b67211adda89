# SPDX-License-Identifier: GPL-2.0-only
# Chips whose CFI table the kernel's driver has to correct are refused, and nothing is written.
# shellcheck shell=dash

# refuses REGEX CHANGE...
refuses() {
	local reason="$1"

	shift
	change_query "$@"
	assert_refused "bad CFI table: .*$reason"
}

nor_load generic+map
unbind
# As SST's: a command set of its own, or small and large sectors over the same cells
refuses 'command set 0x701' "13 01 07"
refuses 'add up' "2d ff 01 10 00 1f 00 00 01"
# As some of Spansion's: a wrong count of sectors
refuses 'add up' "31 5e"
# No boot flag, and the small sectors last or in more than one block
refuses 'where the boot sectors are' "44 30" "2d 1e 00 00 01 03 00 40 00"
refuses 'where the boot sectors are' "44 30" "2d 07 00 40 00 1d 00 00 01"
refuses '5 erase regions' "2c 05"

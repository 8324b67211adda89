# SPDX-License-Identifier: GPL-2.0-only
# A partition table on the flash, which the kernel reads before it registers the device.
# nor29 looks for RedBoot's by itself, as physmap does. The others need linux,part-probe.
# variants: and and-2die superand superand-nand nor
# long: and
# shellcheck shell=dash

# shellcheck disable=SC2034
[ "$FAMILY" != and ] || DRIVER_ARGS=raw=1
raw=
[ "$FAMILY" != and ] || raw=' chip-raw'

chip_load label=chip part_probe=no-such-parser,RedBoot
assert_eq "$(mtd_names)" "chip$raw" "the devices of a blank chip"
assert_log 'no parser in linux,part-probe found partitions'

write_fis_directory
log_clear
rebind
assert_eq "$(mtd_names)" "boot root FIS directory$raw" "the partitions"
assert_no_log 'no parser in|table in chip-raw'
if [ "$FAMILY" = and ]; then assert_log misplaces; else assert_no_log misplaces; fi
use_mtd root
assert_eq "$(mtd_attr offset) $MTD_SIZE" "$((2 * AREA)) $AREA" "the offset and size of root"
write_sample
assert_sample
rmmod "$SIM_NAME"

chip_load label=chip
write_fis_directory
rebind
if [ "$FAMILY" = nor ]; then
	assert_eq "$(mtd_names)" 'boot root FIS directory' "the partitions by default"
else
	assert_eq "$(mtd_names)" "chip$raw" "the devices by default"
fi
rmmod "$SIM_NAME"

chip_load label=chip part_probe=cmdlinepart
write_fis_directory
rebind
assert_eq "$(mtd_names)" "chip$raw" "the devices when the list leaves RedBoot out"

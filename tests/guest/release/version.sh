# SPDX-License-Identifier: GPL-2.0-only
# Each driver module shows the project's version, and so does flash-reader's report.
# files: include/legacy-flash-version.h
# shellcheck shell=dash

version=$(sed -n 's/^#define LEGACY_FLASH_VERSION "\(.*\)"/\1/p' /src/include/legacy-flash-version.h)
assert_match "$version" '^[0-9]+\.[0-9]+'

driver_load andsim
driver_load superandsim
sim_load nor29sim timing=none
for module in hitachi_and hitachi_and_gpio hitachi_and_mmio superand nor29; do
	assert_eq "$(cat /sys/module/$module/version)" "$version" "the version of $module"
done

need_programs flash-reader
# The exit status is the verdict on the chip, which other tests check.
flash-reader >report || true
assert_match "$(cat report)" "^Version: +flash-reader $version, driver $version$"

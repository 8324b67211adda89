# SPDX-License-Identifier: GPL-2.0-only
# A node that was written for physmap works, or the log says what nor29 leaves out.
# guests: arm
# overlays: tests/sim/nor/physmap-nodes.dts
# long: yes
# shellcheck shell=dash

driver_of() {
	basename "$(readlink "/sys/bus/platform/devices/$1/driver")"
}

# With "cfi-flash" as a second compatible, the driver that is loaded first has the chip.
modprobe -a cfi_probe cfi_cmdset_0002 physmap
modprobe nor29
assert_eq "$(driver_of e2000000.flash)" physmap-flash "the driver"
assert_log 'e2000000.flash: nor29 cannot have this chip'
rmmod physmap

log_clear
sim_load nor29sim timing=none node=with-fallback
modprobe physmap
assert_eq "$(driver_of "${DEVICE##*/}")" nor29 "the driver"
assert_eq "$(mtd_attr name)" physmap-flash.0 "the name"
assert_no_log 'cannot have this chip|left out|ignored'
nor_unload

sim_insert nor29sim timing=none node=paged
assert_log 'addr-gpios is not supported'
assert_count writes 0
nor_unload

sim_load nor29sim timing=none node=special
assert_log 'handling of intel,ixp4xx-flash is left out'
assert_log 'use-advanced-sector-protection is ignored'

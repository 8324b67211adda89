# SPDX-License-Identifier: GPL-2.0-only
# Each driver from the host's directory $MODULES carries UBIFS.
# variants: andsim superandsim nor29sim
# shellcheck shell=dash

modules=/lib/modules/$(uname -r)
find "$modules/extra" -name '*.ko' ! -name '*sim.ko' -exec rm {} +
host_run "tar -C '${MODULES:?}' -cf - ." | tar -C "$modules/extra" -xf -
depmod

sim_load "$VARIANT" timing=none
# UBI needs one eraseblock size, which the NOR chip has above its boot sectors.
[ "$VARIANT" != nor29sim ] || make_partition part 0x100000 0x280000
[ "$VARIANT" = nor29sim ] || make_partition part 0 0x400000
make_files files
ubifs_create
cp files/* /mnt
ubifs_umount
ubifs_mount
assert_same_tree files /mnt

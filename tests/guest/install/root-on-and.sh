# SPDX-License-Identifier: GPL-2.0-only
# A kernel with the drivers built in boots with no initramfs, from UBIFS in a
# partition of an AND chip that the device tree describes.
# guests: arm
# needs: and
# boots: 2
# long: yes
# timeout: 300
# packages: git
# shellcheck shell=dash disable=SC2016

host_run '"$SRC/tests/kernel/build-in-tree.sh" zImage'

sim_load andsim timing=none "keep_at=$KEEP_ADDR"
chip=$(mtd_attr name)
make_partition root 0 0x600000
ubifs_create -o compr=none
mkdir /mnt/bin /mnt/sbin /mnt/dev /mnt/proc
cp /bin/busybox /mnt/bin
ln -s busybox /mnt/bin/sh
cp /src/tests/guest/lib/assert.sh /src/tests/guest/lib/cleanup.sh /mnt
cp /src/tests/guest/install/root-init /mnt/sbin/init
ubifs_umount

reboot_into zImage "andsim.keep_at=$KEEP_ADDR mtdparts=$chip:6m(root) \
	ubi.mtd=root root=ubi0:data rootfstype=ubifs rw"

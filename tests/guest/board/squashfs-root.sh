# SPDX-License-Identifier: GPL-2.0-only
# A squashfs on NOR becomes the root file system, in the way of an initramfs. Its programs
# are paged in from the chip while another partition is being erased.
# variants: nor
# long: yes
# needs: nor
# packages: squashfs-tools
# shellcheck shell=dash disable=SC2016

mkdir -p root/bin root/sbin root/dev root/proc
cp /bin/busybox /src/tests/guest/board/squashfs-init root/bin
ln -s busybox root/bin/sh
ln -s ../bin/squashfs-init root/sbin/init
random_file root/data 65536
(cd root && md5sum data bin/busybox >sums)
tar -cf root.tar root
host_put root.tar
host_run 'tar -xf root.tar && mksquashfs root image -quiet -no-progress >&2'
host_get image

chip_load
modprobe -a mtdblock squashfs
add_partition erased 0 2
erased=$MTD
add_partition root 2 32
assert flashcp image "$MTD"
sim_set timing typical
assert mount -t squashfs -o ro "/dev/mtdblock$MTD_NUM" /mnt

sim_set stats 0
keep_busy flash_erase -q "$erased" 0 0
# As switch_root does, but in namespaces, because the guest's own init has to go on.
unshare -m -p -f sh -c 'cd /mnt && mount --move . / && exec chroot . /sbin/init' >said
assert_eq "$(cat said)" "process 1 on /dev/mtdblock$MTD_NUM squashfs" "what init said"
assert_match "$(sim_get stats)" '^suspends [1-9]'
assert umount /mnt

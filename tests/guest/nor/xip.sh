# SPDX-License-Identifier: GPL-2.0-only
# Built for a kernel that executes in place, the driver sends nothing to that kernel's window,
# and warns about any other. Only the driver is built so: no guest executes in place.
# long: yes
# timeout: 240
# shellcheck shell=dash disable=SC2016

host_run 'cp -r "$SRC/drivers/mtd/nor" "$SRC/drivers/mtd/common" . &&
	make -s -C "$("$SRC/tests/run" --kdir stock)" M="$PWD/nor" CONFIG_MTD_NOR29=m \
		CONFIG_DEBUG_INFO_BTF_MODULES= KCFLAGS="-I$SRC/include -DCONFIG_XIP_PHYS_ADDR=0x80000" \
		modules >&2'
host_get nor/nor29.ko
modprobe -a mtd chipreg map_funcs
assert insmod nor29.ko

# This window starts at address 0.
nor_insert hy29lv320b linear=1
assert_refused 'the kernel executes in place from this window'
assert_count writes 0
nor_unload

nor_insert hy29lv320b
nor_find
assert_log 'the kernel executes in place, and will crash if'
assert_usable "$SECTOR"

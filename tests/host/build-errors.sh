# SPDX-License-Identifier: GPL-2.0-only
# A build that cannot work says why.
# packages: git
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

KDIR=$("$SRC/tests/run" --kdir stock)
export KDIR
copy_project .

# An empty value on the command line hides an option of the kernel's.
fails_with 'and driver needs .*CONFIG_GPIOLIB' make CONFIG_GPIOLIB=
fails_with 'superand driver needs .*CONFIG_REGMAP_MMIO.*turn on CONFIG_MFD_SYSCON' \
	make CONFIG_MTD_HITACHI_AND_MMIO=n CONFIG_REGMAP_MMIO=
fails_with 'nor driver needs .*CONFIG_MTD' make DRIVERS=nor CONFIG_MTD=
fails_with 'no driver "nand"; choose from: and superand nor' make DRIVERS=nand
fails_with 'No kernel build tree in /nowhere' make KDIR=/nowhere

# The kernel's build cannot work where a path has a space. The tool's can.
copy_project 'spaced/my flash'
fails_with 'my flash" has a space or a colon' make -C 'spaced/my flash'
fails_with 'my linux" has a space or a colon' make KDIR='/my linux'
quietly make -s -C 'spaced/my flash' clean
[ "$(ls spaced)" = 'my flash' ] || fail "make left a stray directory"

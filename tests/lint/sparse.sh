# SPDX-License-Identifier: GPL-2.0-only
# The drivers build against 6.1 and 6.12 with no word from the compiler at W=1 or from sparse.
# variants: stock arm
# packages: git sparse
# timeout: 240
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

kdir=$("$SRC/tests/run" --kdir "$VARIANT")
[ "$VARIANT" = stock ] || export ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-
# One of the two hides the kernel's BCH library, so that the AND driver's own is checked too.
[ "$VARIANT" = arm ] || set -- CONFIG_BCH=
copy_project .
quietly make -s KDIR="$kdir" W=1 C=1 KCFLAGS=-g0 CONFIG_DEBUG_INFO_BTF_MODULES= "$@"
assert_all_drivers .

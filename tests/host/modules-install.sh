# SPDX-License-Identifier: GPL-2.0-only
# Each driver builds alone. After `make sim`, modules_install installs the drivers
# and no simulator, and `make clean` leaves the tree as it was.
# long: yes
# timeout: 600
# packages: git
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

KDIR=$("$SRC/tests/run" --kdir stock)
export KDIR KCFLAGS=-g0
copy_project tree
find tree -type f | sort >before

# alone DRIVER MODULE...
alone() {
	local driver="$1"

	shift
	make -s -C tree DRIVERS="$driver" modules_install INSTALL_MOD_PATH="$PWD/$driver"
	assert_modules "$driver" "$@"
}

alone and hitachi-and hitachi-and-gpio hitachi-and-mmio
alone superand superand
alone nor nor29

make -s -C tree sim
assert_modules tree/tests andsim nor29sim superandsim
make -s -C tree modules_install INSTALL_MOD_PATH="$PWD/root"
try_in_guest root/lib/modules

make -s -C tree clean
find tree -type f | sort | diff before - || fail "make clean did not restore the tree"

# SPDX-License-Identifier: GPL-2.0-only
# `make -j` reaches the kernel's build, and `make clean` needs no headers.
# packages: git
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

copy_project tree
find tree -type f | sort >before
# A make that gets no share of the jobs says so.
quietly make -s -j2 -C tree KDIR="$("$SRC/tests/run" --kdir stock)" DRIVERS=superand KCFLAGS=-g0 \
	CONFIG_DEBUG_INFO_BTF_MODULES=
assert_modules tree superand
quietly make -s -C tree KDIR=/nowhere clean
find tree -type f | sort | diff before - || fail "make clean did not restore the tree"

# SPDX-License-Identifier: GPL-2.0-only
# With its default seeds, `make torture` finds that the second release's drivers lose old files
# on JFFS2 when an erase is cut. RELEASE may name a checkout of that release.
# long: yes
# timeout: 3000
# packages: git
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

git -C "${RELEASE:-$SRC}" archive -o "$PWD/release.tar" 9a6472c Kbuild Kbuild.external Makefile \
	drivers include || fail "this checkout lacks the release's commit; set RELEASE"
mkdir release modules
tar -C release -xf release.tar
make -s -j"$(nproc)" -C release KDIR="$("$SRC/tests/run" --kdir stock)" KCFLAGS=-g0 \
	CONFIG_DEBUG_INFO_BTF_MODULES=
find release -name '*.ko' -exec cp {} modules \;
assert_all_drivers modules

"$SRC/tests/run" --jobs 1 --set "MODULES=$PWD/modules" "$SRC/tests/host/torture-finds/in-guest.sh"

# SPDX-License-Identifier: GPL-2.0-only
# Debian 12's SuperH compiler makes wrong code. The build refuses it, and so does the AND sector
# code's self-test. The build takes the compiler of Debian's stable suite.
# long: yes
# timeout: 600
# packages: git bc bison flex gcc-sh4-linux-gnu libc6-dev-sh4-cross
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

# Only the sector code comes from that compiler. A program on Debian 12's C library hangs.
fails_with 'the self-test fails' python3 -B "$SRC/tests/host/ecc/compare.py" sh4 1 sh4-linux-gnu-gcc

source=$("$SRC/tests/run" --source)
export ARCH=sh CROSS_COMPILE=sh4-linux-gnu-
printf '%s\n' CONFIG_MMU=y CONFIG_CPU_SUBTYPE_SH7750=y | cat "$SRC/tests/kernel/cross.config" - >options
make -s -C "$source" O="$PWD/kernel" KCONFIG_ALLCONFIG="$PWD/options" allnoconfig
make -s -C kernel modules_prepare
copy_project tree

build() {
	make -s -C kernel M="$PWD/tree" "$@" drivers/mtd/and/format/ecc.o
}

fails_with 'sh4-linux-gnu-gcc makes wrong code' build
build KBUILD_MODPOST_WARN=1 2>warnings
grep -q 'makes wrong code' warnings || fail "a build that is not linked gets no warning"

sound=$(cd "$SRC/tests" && python3 -B -c 'from runner.cpus import CPUS; print(*CPUS["sh4"].compiler())')
build CC="$sound" 2>warnings || fail "a sound compiler is refused: $(cat warnings)"
! grep 'makes wrong code' warnings || fail "a sound compiler gets the warning"

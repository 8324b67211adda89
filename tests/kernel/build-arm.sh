#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: build-arm.sh [TARGETS=...] build-arm.sh SOURCE-TREE FRAGMENT...
# Build the ARM guest's kernel in SOURCE-TREE/build. One level below the source
# Kbuild uses relative paths, so a copy of the tree needs only a relink.
set -eu

src=$1
shift
cd "$src"

kmake() {
	make -s O=build ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf- \
		KBUILD_BUILD_USER=test KBUILD_BUILD_HOST=guest "$@"
}

[ -f build/.config ] || kmake tinyconfig >/dev/null
scripts/kconfig/merge_config.sh -m -O build build/.config "$@" >/dev/null
kmake olddefconfig
if grep -h '^CONFIG_' "$@" | grep -vxFf build/.config; then
	echo "$0: Kconfig dropped the options above" >&2
	exit 1
fi
# shellcheck disable=SC2086
kmake -j"$(nproc)" ${TARGETS:-Image modules}

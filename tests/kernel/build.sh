#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: build.sh ARCH CROSS-PREFIX SOURCE-TREE BUILD-TREE TARGETS FRAGMENT...
# Build a guest's kernel from tinyconfig and the fragments. If BUILD-TREE is one level
# below the source, Kbuild uses relative paths, and a copy of both needs only a relink.
set -eu

arch=$1 cross=$2 build=$4 targets=$5
cd "$3"
shift 5

kmake() {
	make -s O="$build" ARCH="$arch" CROSS_COMPILE="$cross" \
		KBUILD_BUILD_USER=test KBUILD_BUILD_HOST=guest "$@"
}

[ -f "$build/.config" ] || kmake tinyconfig >/dev/null
scripts/kconfig/merge_config.sh -m -O "$build" "$build/.config" "$@" >/dev/null
kmake olddefconfig
if grep -h '^CONFIG_' "$@" | grep -vxFf "$build/.config"; then
	echo "$0: Kconfig dropped the options above" >&2
	exit 1
fi
# shellcheck disable=SC2086
kmake -j"$(nproc)" $targets

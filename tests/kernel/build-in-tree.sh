#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: build-in-tree.sh ZIMAGE
# Drop the project into a copy of the ARM guest's kernel, as the manual says to,
# and link the drivers and andsim into it.
# shellcheck source=tests/host/lib.sh
set -eu
. "$SRC/tests/host/lib.sh"

built=$("$SRC/tests/run" --kdir arm)
tree=$MTD_TEST_CACHE/in-tree
exec 9>"$MTD_TEST_CACHE/locks/in-tree"
flock 9

if ! cmp -s "$built/.stamp" "$tree/.copied"; then
	rm -rf "$tree"
	# The source is shared through hard links; what gets written is copied.
	cp -al "${built%/*}" "$tree"
	rm -r "$tree/build"
	cp -a "$built" "$tree/build"
	# sed -i makes a new file, and so leaves the shared one alone.
	# shellcheck disable=SC2016
	sed -i '$i source "drivers/mtd/legacy-flash/Kconfig"' "$tree/drivers/mtd/Kconfig"
	# shellcheck disable=SC2016
	sed -i '$a obj-y += legacy-flash/' "$tree/drivers/mtd/Makefile"
	cp "$built/.stamp" "$tree/.copied"
fi

project=$tree/drivers/mtd/legacy-flash
rm -rf "$project"
copy_project "$project"
printf '%s\n' 'export CONFIG_MTD_ANDSIM := y' 'obj-y += tests/sim/and/' >>"$project/Kbuild"
"$SRC/tests/kernel/build.sh" arm arm-linux-gnueabihf- "$tree" "$tree/build" zImage \
	"$SRC/tests/kernel/built-in.config"
cp "$tree/build/arch/arm/boot/zImage" "$1"

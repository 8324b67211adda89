# SPDX-License-Identifier: GPL-2.0-only
# The kernel patches apply to Linux 6.12. The tests in jffs2/ apply them to 6.1 and run them.
# packages: patch
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

mkdir fs
cp -r "$("$SRC/tests/run" --source)/fs/jffs2" fs
for file in "$SRC"/patches/*.patch; do
	patch -p1 --fuzz=0 -i "$file" || fail "${file##*/} does not apply"
done

# SPDX-License-Identifier: GPL-2.0-only
# DKMS builds, installs and removes the drivers, from a clone and from the package.
# variants: clone package
# long: yes
# timeout: 600
# packages: git dkms
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

kdir=$("$SRC/tests/run" --kdir stock)
git clone -q "file://$SRC" clone
[ "$VARIANT" = clone ] || make -s -C clone deb
unshare --map-root-user --mount sh -eu "$SRC/tests/host/install/dkms.sh" "$kdir"
try_in_guest installed

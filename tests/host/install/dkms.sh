# SPDX-License-Identifier: GPL-2.0-only
# Usage: dkms.sh KDIR, in a mount namespace of its own. The part of host/dkms that installs.
# shellcheck shell=dash source=tests/host/install/scratch-root.sh
. "$SRC/tests/host/install/scratch-root.sh"

if [ "$VARIANT" = clone ]; then
	dkms add ./clone
	dkms install "mtd-legacy-flash/$version" -k "$release"
else
	run_dpkg -i "clone/mtd-legacy-flash-dkms_${version}_all.deb"
fi
assert_installed
cp -r "/lib/modules/$release/updates" installed
uninstall "$VARIANT"

# SPDX-License-Identifier: GPL-2.0-only
# Usage: upgrade.sh KDIR, in a mount namespace of its own. The part of host/upgrade that installs.
# shellcheck shell=dash source=tests/host/install/scratch-root.sh
. "$SRC/tests/host/install/scratch-root.sh"

method=${VARIANT%-*}
old=$(bash -c '. old/dkms.conf && echo "$PACKAGE_VERSION"')
dpkg --compare-versions "$version" gt "$old" || fail "$version is not later than $old"

if [ "$method" = clone ]; then
	dkms add ./old
	dkms install "mtd-legacy-flash/$old" -k "$release"
else
	run_dpkg -i old/*.deb
fi
dkms status | grep "^mtd-legacy-flash/$old, .*: installed$"
assert_all_drivers /lib/modules

if [ "$method" = clone ]; then
	dkms remove "mtd-legacy-flash/$old" --all
	rm -r "/usr/src/mtd-legacy-flash-$old"
	dkms install ./new -k "$release"
else
	run_dpkg -i new/*.deb
fi
assert_installed
for path in "/usr/src/mtd-legacy-flash-$old" "/var/lib/dkms/mtd-legacy-flash/$old"; do
	[ ! -e "$path" ] || fail "$path remains"
done
uninstall "$method"

# SPDX-License-Identifier: GPL-2.0-only
# A new version in its header reaches dkms.conf, the package, the tools and their manual pages.
# packages: git gcc make
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

# shows WHAT FOUND EXPECTED
shows() {
	[ "$2" = "$3" ] || fail "$1 gives '$2', expected '$3'"
}

copy_project tree
sed -i "s/\"$(project_version)\"/\"98.7\"/" tree/include/legacy-flash-version.h

shows dkms.conf "$(bash -c '. tree/dkms.conf && echo "$PACKAGE_VERSION"')" 98.7
make -s -C tree deb
shows 'the package' "$(dpkg-deb -f tree/mtd-legacy-flash-dkms_98.7_all.deb Version)" 98.7

make -s -C tree/tools install DESTDIR="$PWD" PREFIX=/usr CFLAGS=-O0
for tool in flash-reader hitachi-and-image; do
	shows "$tool" "$("usr/bin/$tool" --version)" "$tool 98.7"
	grep -q '^\.TH .* "mtd-legacy-flash 98\.7"' "usr/share/man/man1/$tool.1" ||
		fail "the manual page of $tool lacks the version"
done

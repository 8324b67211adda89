#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Build a Debian package of the drivers' source, which DKMS compiles for each kernel.
set -eu
cd "$(dirname "$0")/.."
umask 022

command -v dpkg-deb >/dev/null || {
	echo "This needs dpkg-deb, from the package dpkg." >&2
	exit 1
}

name=$(sed -n 's/^PACKAGE_NAME="\(.*\)"/\1/p' dkms.conf)
version=$(sed -n 's/^#define LEGACY_FLASH_VERSION "\(.*\)"/\1/p' include/legacy-flash-version.h)
maintainer=$(sed -n 's/^Maintainer: //p' packaging/control)
date=$(date -uR -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
source=$root/usr/src/$name-$version
doc=$root/usr/share/doc/$name-dkms

fill_in() {
	sed "s/@NAME@/$name/g; s/@VERSION@/$version/g; s/@MAINTAINER@/$maintainer/; s/@DATE@/$date/" \
		"packaging/$1"
}

mkdir -p "$root/DEBIAN" "$source" "$doc"
find drivers include \( -name '*.[ch]' ! -name '*.mod.c' -o -name Kbuild -o -name Kconfig \) \
	-exec cp --parents -t "$source" {} +
cp Makefile Kbuild Kbuild.compiler Kbuild.external Kconfig dkms.conf "$source"
cp -r Documentation/. patches "$doc"
fill_in copyright >"$doc/copyright"
fill_in changelog | gzip -9n >"$doc/changelog.gz"
for file in control postinst prerm; do
	fill_in "$file" >"$root/DEBIAN/$file"
done
chmod -R u=rwX,go=rX "$root"
chmod 755 "$root/DEBIAN/postinst" "$root/DEBIAN/prerm"
dpkg-deb --root-owner-group --build "$root" "$name-dkms_${version}_all.deb"

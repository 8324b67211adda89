# SPDX-License-Identifier: GPL-2.0-only
# This version replaces each release, whether that was installed from a clone or as a package.
# The releases come from the checkout's history.
# variants: package-28a0aa2 package-9a6472c clone-28a0aa2 clone-9a6472c
# long: yes
# timeout: 900
# packages: git dkms
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

commit=${VARIANT#*-}
kdir=$("$SRC/tests/run" --kdir stock)
git -C "$SRC" archive --prefix=old/ "$commit" >old.tar ||
	fail "this test needs a clone whose history has release $commit"
tar -xf old.tar
copy_project new
if [ "${VARIANT%-*}" = package ]; then
	make -s -C old deb
	make -s -C new deb
fi
unshare --map-root-user --mount sh -eu "$SRC/tests/host/install/upgrade.sh" "$kdir"

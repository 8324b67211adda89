# SPDX-License-Identifier: GPL-2.0-only
# Lintian finds no error and no warning in the Debian package.
# long: yes
# packages: git lintian
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

copy_project .
make -s deb
lintian --fail-on error,warning ./*.deb

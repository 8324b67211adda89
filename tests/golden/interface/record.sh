# SPDX-License-Identifier: GPL-2.0-only
# Makes a list for release/interface. Run it with the release's own tests/run.
#	RELEASE/tests/run --set OUT=$PWD/tests/golden/interface --set NAME=VERSION \
#		tests/golden/interface/record.sh
# packages: python3-yaml device-tree-compiler
# shellcheck shell=dash source=/dev/null

list=$OUT/${NAME:-release}.txt
host_run "test ! -e \"$list\"" || fail "$list exists; set NAME to the release's version"
host_get "$OUT/list.inc"
. ./list.inc
list_interface "$OUT" >list
host_put list "$list"

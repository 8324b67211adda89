# SPDX-License-Identifier: GPL-2.0-only
# Makes the list for release/interface. Run it with the release's own tests/run.
#	RELEASE/tests/run --set OUT=$PWD/tests/golden/interface tests/golden/interface/record.sh
# packages: python3-yaml
# shellcheck shell=dash source=/dev/null

host_get "$OUT/list.inc"
. ./list.inc
list_interface "$OUT" >list
host_put list "$OUT/release.txt"

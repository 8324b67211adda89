# SPDX-License-Identifier: GPL-2.0-only
# flash-reader and hitachi-and-image say and write the same on a big-endian CPU as on x86.
# long: yes
# timeout: 600
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

for guest in stock s390x; do
	mkdir $guest
	"$SRC/tests/run" --jobs 1 --guest $guest --set "OUT=$PWD/$guest" \
		"$SRC/tests/host/byte-order/in-guest.sh"
done
grep -q '^Die 0 health' stock/* || fail "the tools said nothing"
diff -ru stock s390x

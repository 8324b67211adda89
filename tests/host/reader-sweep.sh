# SPDX-License-Identifier: GPL-2.0-only
# No wire that comes off, at any time and for any time, makes flash-reader call a wrong dump good.
# To repeat one case, set FIRST to its number.
# variants: sample whole
# long: whole
# packages: gcc
# timeout: 600
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

set --
for file in "$SRC"/tools/reader/*.c "$SRC"/tests/host/reader/*.c; do
	[ "${file##*/}" = device.c ] || set -- "$@" "$file"
done
quietly gcc -std=gnu11 -O2 -Wall -D_GNU_SOURCE -Dmain=reader_main -I"$SRC/tools/reader" \
	-idirafter "$SRC/include" -static \
	-Wl,--wrap=find_chip,--wrap=fsync,--wrap=exit -o sweep "$@"

# A prime, so that the sample has every time with every kind of wire.
[ "$VARIANT" = whole ] && stride=1 || stride=101
./sweep "$stride" "${FIRST:-1}"

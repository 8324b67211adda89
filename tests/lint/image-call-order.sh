# SPDX-License-Identifier: GPL-2.0-only
# Each file of hitachi-and-image calls only the files that follow it in image.h.
# packages: binutils gcc libc6-dev
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

image=$SRC/tools/image
order="main $(sed -n 's|^/\* \([a-z]*\)\.c[ :].*|\1|p' "$image/image.h" | xargs)"
for file in "$image"/*.c; do
	echo "$order" | grep -qw "$(basename "$file" .c)" || fail "image.h does not list $file"
done

for name in $order; do
	quietly gcc -c -D_GNU_SOURCE -DAND_OWN_BCH -I"$SRC/tools/compat" -I"$SRC/include" \
		-I"$SRC/drivers/mtd/and/format" "$image/$name.c"
	nm -A "$name.o" >>symbols
done
grep -q ' U dump_open' symbols || fail "no file calls another"
awk '$(NF - 1) == "T" { home[$NF] = $1 }
     $(NF - 1) == "U" && $NF in home { print $1, "calls", $NF, "in", home[$NF]; upwards = 1 }
     END { exit upwards }' symbols || fail "these calls go back up"

# SPDX-License-Identifier: GPL-2.0-only
# The AND driver's own BCH code has the parity, the corrections and the refusals of the
# kernel's lib/bch.c, for both sector sizes. $SEED and $PATTERNS change the trial.
# packages: gcc
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

kernel=$("$SRC/tests/run" --source)
format=$SRC/drivers/mtd/and/format
mkdir linux asm
touch linux/init.h linux/module.h linux/bitrev.h asm/byteorder.h
cp "$kernel/include/linux/bch.h" linux

cc -O2 -Werror -D_GNU_SOURCE -DAND_OWN_BCH '-DEXPORT_SYMBOL_GPL(name)=' \
	-I. -I"$SRC/tools/compat" -I"$format" \
	-include "$SRC/tests/host/bch/kernel.h" -o compare "$SRC/tests/host/bch/compare.c" \
	"$kernel/lib/bch.c" "$format/bch.c" "$format/part.c"
./compare "${SEED:-1}" "${PATTERNS:-5000}" >counts
cat counts
[ "$(grep -c 'corrected [1-9].*refused [1-9]' counts)" = 2 ] || fail "a code went untried"

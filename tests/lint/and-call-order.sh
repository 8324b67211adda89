# SPDX-License-Identifier: GPL-2.0-only
# Each file of the AND core calls only the files that follow it in its Kbuild.
# packages: binutils gcc libc6-dev make
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

quietly make -s -C "$SRC/tests/host/generative" O="$PWD" CFLAGS=-O0 driver-symbols
grep -q ' U and_' symbols || fail "no file calls another"
awk '$(NF - 1) == "T" { home[$NF] = $1 }
     $(NF - 1) == "U" && $NF in home { print $1, "calls", $NF, "in", home[$NF]; upwards = 1 }
     END { exit upwards }' symbols || fail "these calls go back up"

# SPDX-License-Identifier: GPL-2.0-only
# hitachi-and-image names the data lines that were stuck, swapped or shorted while a dump
# was read, and does not blame the wiring for other damage.
# variants: hn29w6411a hn29w12814a hn29v25611a
# long: hn29w12814a hn29v25611a
# packages: gcc make gzip
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

quietly make -s -C "$SRC/tools" O="$PWD" "$PWD/hitachi-and-image"
PYTHONPATH=$SRC/tests/host/format python3 -B "$SRC/tests/host/dumps/wiring.py" "$VARIANT" "${SEED:-1}"

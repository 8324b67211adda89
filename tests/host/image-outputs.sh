# SPDX-License-Identifier: GPL-2.0-only
# hitachi-and-image replaces no raw dump unless forced, replaces any other output, and
# leaves no half-written file after a signal.
# packages: gcc make binutils gzip xz-utils
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

quietly make -s -C "$SRC/tools" O="$PWD" "$PWD/hitachi-and-image" \
	LDFLAGS="$SRC/tests/host/dumps/interrupt.c" \
	CFLAGS='-O1 -Wall -Werror -fsanitize=address,undefined -fno-sanitize-recover=all'
# The program exits on an error without freeing anything.
export ASAN_OPTIONS=detect_leaks=0:exitcode=99 UBSAN_OPTIONS=exitcode=99
PYTHONPATH=$SRC/tests/host/format python3 -B "$SRC/tests/host/dumps/outputs.py" hn29w6411a "${SEED:-1}"

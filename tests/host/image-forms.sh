# SPDX-License-Identifier: GPL-2.0-only
# hitachi-and-image gives the same image from each form that a dump comes in, and names
# what is wrong with the rest. Clang builds it, with the sanitizers and no warning.
# variants: hn29w6411a hn29w12814a hn29v25611a
# long: hn29v25611a
# packages: clang libclang-rt-dev binutils gzip xz-utils bzip2 zstd
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

quietly make -s -C "$SRC/tools" O="$PWD" "$PWD/hitachi-and-image" CC=clang \
	CPPFLAGS='-Werror -fsanitize=address,undefined -fno-sanitize-recover=all'
# The program exits on an error without freeing anything.
export ASAN_OPTIONS=detect_leaks=0:exitcode=99 UBSAN_OPTIONS=exitcode=99
PYTHONPATH=$SRC/tests/host/format python3 -B "$SRC/tests/host/dumps/forms.py" "$VARIANT" "${SEED:-1}"

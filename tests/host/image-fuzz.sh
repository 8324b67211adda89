# SPDX-License-Identifier: GPL-2.0-only
# No input makes the parsers of hitachi-and-image trip a sanitizer, and no damaged character
# in Intel HEX gives wrong data. $SEED changes the trial.
# variants: short minutes
# long: minutes
# timeout: 400
# packages: clang libclang-rt-dev binutils
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

# The fuzzer brings the main().
quietly make -s -C "$SRC/tools" O="$PWD" "$PWD/hitachi-and-image" CC=clang LDFLAGS="$SRC/tests/host/dumps/fuzz.c" \
	CPPFLAGS=-Dmain=tool_main \
	CFLAGS='-O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all'

mkdir corpus
seq 20 >bytes
objcopy -I binary -O ihex --change-addresses 0xfff0 bytes corpus/hex
objcopy -I binary -O srec --srec-forceS3 bytes corpus/srec
iconv -t UTF-16 corpus/hex >corpus/wide
printf '\1\12\2\0\0\4\0\1\12\1\0\0\0x\1\4\0\0x' >corpus/records
printf '\2\2\0\0\4\20\0\6\40\1%240s' '' >corpus/markers
printf '\3\0\24\0\0\25\0' >corpus/table

[ "$VARIANT" = short ] && runs=20000 || runs=1500000
./hitachi-and-image -seed="${SEED:-1}" -max_len=4096 -timeout=20 -runs="$runs" corpus 2>log ||
	fail "$(tail -n 50 log)"
grep DONE log

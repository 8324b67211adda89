# SPDX-License-Identifier: GPL-2.0-only
# The AND core keeps its promises through generated mixes of faults; see tests/host/generative.
# The variant "million" is part of `make torture`, and takes SEED and FAULTS.
# variants: plain sanitized million
# long: million
# timeout: 100000
# packages: gcc libc6-dev make
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

case $VARIANT in
plain) seed=1 faults=30000 sanitize=0 ;;
sanitized) seed=100001 faults=4000 sanitize=1 ;;
million) seed=${SEED:-1} faults=${FAULTS:-1000000} sanitize=0 ;;
esac

quietly make -s -C "$SRC/tests/host/generative" O="$PWD" SANITIZE="$sanitize"
# The chips that sequences start from are kept to the end.
export ASAN_OPTIONS=detect_leaks=0:abort_on_error=1 UBSAN_OPTIONS=abort_on_error=1

./and-generative "$SRC"/tests/host/generative/sequences/*.seq
./and-generative -s "$seed" -f "$faults" ||
	fail "to replay the steps above, see tests/host/generative/README.md"

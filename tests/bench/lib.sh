# SPDX-License-Identifier: GPL-2.0-only
# Running jobs through mtdbench, on a simulated chip named by its part number.
# shellcheck shell=dash disable=SC2034

BENCH=/sys/kernel/debug/mtdbench/job

# use_part PART: set $SIMULATOR and $MODULES
use_part() {
	PART=$1
	case $PART in
	hn29?128a?a) SIMULATOR=superandsim MODULES=superand ;;
	hn29*) SIMULATOR=andsim MODULES='hitachi_and hitachi_and_mmio hitachi_and_gpio' ;;
	*) SIMULATOR=nor29sim MODULES=nor29 ;;
	esac
}

# job WORD...: run it and leave its figures in $RESULT
job() {
	echo "$*" >"$BENCH" || fail "the job '$*' failed"
	read -r RESULT <"$BENCH"
}

# result FIELD: print one of them
result() {
	local rest=" $RESULT"

	rest=${rest#*" $1="}
	echo "${rest%% *}"
}

# Set $DIES, and $TAIL: the bytes in a die's last 640 sectors, which hold its table.
find_and_tails() {
	case $PART in
	hn29v*) DIES=0 SECTOR=2112 ;;
	hn29w6411a) DIES=0 SECTOR=528 ;;
	*) DIES='0 1' SECTOR=528 ;;
	esac
	TAIL=$((640 * SECTOR))
}

# tail_offset DIE
tail_offset() {
	echo $((($1 + 1) * 16384 * SECTOR - TAIL))
}

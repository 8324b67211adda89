# SPDX-License-Identifier: GPL-2.0-only
# The long power-cut run. FS, MODES, SEED and CUTS choose a part of it, or more.
# variants: and and-2die superand superand-x16 superand-nand nor nor-2bank
# long: yes
# timeout: 1000000
# needs: and superand nor common
# cmdline: init_on_alloc=1
# shellcheck shell=dash source=tests/guest/common/lib.sh
. /src/tests/guest/common/lib.sh

# A cut costs the most on the first AND part, so the second takes most of that driver's.
case $VARIANT in
and | superand-nand) cuts=200 ;;
and-2die) cuts=800 ;;
*) cuts=500 ;;
esac
cuts=${CUTS:-$cuts}
# The two NOR chips have the same sectors, so the same seeds would repeat a run.
[ "$VARIANT" != nor-2bank ] || SEED=${SEED:-101}

# run FS MODES CUTS
run() {
	echo "$VARIANT, $1, $2:"
	torture "$1" "$2" "${SEED:-1}" "$3"
}

status=0
for fs in ${FS:-mtd ubifs jffs2}; do
	if [ -n "${MODES-}" ]; then
		run "$fs" "$MODES" "$cuts" || status=1
	elif [ "$fs" = mtd ]; then
		run mtd clean,done,torn,unstable $(((cuts + 1) / 2)) || status=1
	else
		run "$fs" clean,done,torn "$cuts" || status=1
		run "$fs" unstable $(((cuts + 9) / 10)) || status=1
	fi
done
exit "$status"

# SPDX-License-Identifier: GPL-2.0-only
# The long power-cut run. FS, MODES, SEED and CUTS choose a part of it, or more.
# variants: and and-2die superand superand-x16 superand-nand nor nor-2bank
# long: yes
# timeout: 1000000
# needs: and superand nor common
# cmdline: init_on_alloc=1
# shellcheck shell=dash source=tests/guest/common/lib.sh
. /src/tests/guest/common/lib.sh

# The parts with small eraseblocks get the most, because a cut costs less there.
case $VARIANT in
nor-2bank) cuts=300 ;;
and | nor) cuts=400 ;;
superand) cuts=500 ;;
superand-nand) cuts=900 ;;
*) cuts=1000 ;;
esac
cuts=${CUTS:-$cuts}
# These have the same geometry as another part, so the same seeds would repeat its run.
case $VARIANT in
nor-2bank | superand-x16) SEED=${SEED:-101} ;;
esac

# run FS MODES CUTS
run() {
	echo "$VARIANT, $1, $2:"
	torture "$1" "$2" "${SEED:-1}" "$3"
}

mixed=clean,done,torn,failing,flips,sags
file_systems='mtd ubifs jffs2'
! has_room_for_fastmap || file_systems="$file_systems fastmap"

status=0
for fs in ${FS:-$file_systems}; do
	if [ -n "${MODES-}" ]; then
		run "$fs" "$MODES" "$cuts" || status=1
	elif [ "$fs" = mtd ]; then
		run mtd clean,done,torn,unstable $(((cuts + 1) / 2)) || status=1
	elif [ "$fs" = fastmap ]; then
		run fastmap $mixed "${CUTS:-$((cuts * 2 / 5))}" || status=1
	else
		run "$fs" $mixed "$cuts" || status=1
		run "$fs" unstable $(((cuts + 9) / 10)) || status=1
	fi
done
exit "$status"

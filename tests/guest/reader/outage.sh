# SPDX-License-Identifier: GPL-2.0-only
# Each wire comes off during a dump, under the real driver. A dump that is called good is the
# cells, and any other is right up to the offset that it names. host/reader-sweep tries many more
# times, on a model.
# variants: hn29w25611,sectors=64 hn29w25611,sectors=512 hy29lv320b hn29v128a1a hn29v128a0a hn29w12814a upd29f032204alt,width=8
# long: hn29w25611,sectors=512 hy29lv320b hn29v128a1a hn29v128a0a hn29w12814a upd29f032204alt,width=8
# timeout: 900
# shellcheck shell=dash

# numbered LETTER FIRST LAST
numbered() {
	seq "$2" "$3" | sed "s|^|$1|"
}

case $VARIANT in
*sectors=64) wires='d2 supply sc' ;;
hn29v128a1a) wires="$(numbered d 0 7) supply write read cle ale ce dse wp rdy" ;;
hn29v128a0a) wires="$(numbered d 0 15) supply write read cle ale ce dse rdy" ;;
hy*) wires="$(numbered d 0 15) $(numbered a 1 21) supply write read" ;;
upd*) wires="$(numbered d 0 7) $(numbered a 0 21) supply write read" ;;
hn29w12814a) wires='d1 d6 ce0 ce1 rdy1 cde sc' ;;
*) wires="$(numbered d 0 7) supply write read cde sc ce0 res rdy0" ;;
esac

allow_breach .
fit_chip
size=$(wc -c <"$SIM/array")
# Nearly blank: a little data, in a sector that the sample leaves out on the larger chips.
data=$((size * 5 / 16 + 4300))
head -c 300 /dev/urandom | put_cells $data
cat "$SIM/array" >cells
sim_set snapshot 1
load_read_only
sim_find

# The sample, and then the whole run, in bytes read.
sim_set outage "supply 0 $((size * 100))"
reads 0
sample=$(sim_get outage)
sim_set outage "supply 0 $((size * 100))"
reads 0 chip.raw
said '^GOOD: '
assert_same chip.raw cells
pass=$((($(sim_get outage) - sample) / 3))

# check_dump STATUS
check_dump() {
	local name from

	case $1:$(head -n 1 said) in
	0:GOOD:* | 3:USABLE:*)
		cmp -s chip.raw cells || fail "a wrong dump is called good: $(cat said)"
		good=$((good + 1))
		return
		;;
	[145]:SUSPECT:*)
		name=$(sed -n '1s/^SUSPECT: \([^ ]*\).*/\1/p' said)
		from=$(sed -n '1s/.*from offset \(0x[0-9a-f]*\).*/\1/p' said)
		assert test -s "$name"
		[ $((from)) = 0 ] || cmp -s -n $((from)) "$name" cells ||
			fail "the dump is wrong before that offset: $(cat said)"
		;;
	[14]:NO\ DUMP:*) ;;
	*) fail "status $1 with: $(cat said)" ;;
	esac
	assert test ! -e chip.raw
	refused=$((refused + 1))
}

# try WIRE LEVEL AFTER [FOR]
try() {
	local status=0

	rm -f chip.raw*
	echo "$*"
	sim_set outage "$*"
	flash-reader chip.raw >said 2>&1 || status=$?
	check_dump $status
	assert_never_written "with $*"

	# A garbled command spoils a sector of the simulated superAND.
	sim_set outage none
	unbind
	sim_set rollback 1
	sim_set breaches 0
	bind
}

# Each wire is off from the start, when the data is still unknown, and at one of four other times.
good=0 refused=0 turn=0
for wire in $wires; do
	for level in 0 1; do
		try "$wire" $level 0
		case $((turn % 4)) in
		0) try "$wire" $level $((sample + pass * 3 / 4)) ;;
		1) try "$wire" $level $((sample + data / 2)) $((pass * 3 / 2)) ;;
		2) try "$wire" $level $((sample + pass + pass / 3)) 5000 ;;
		3) try "$wire" $level $((sample + pass / 8)) $((pass * 5 / 2)) ;;
		esac
		turn=$((turn + 1))
	done
	turn=$((turn + 1))
done
note "$good dumps were right, and $refused were refused or named as suspect"
assert_ge $refused $good 'faults that were noticed'

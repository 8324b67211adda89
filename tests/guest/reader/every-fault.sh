# SPDX-License-Identifier: GPL-2.0-only
# Each data line stuck at each level, and each two swapped: nothing is programmed or erased,
# and flash-reader names the fault, or lists it as one that it cannot see.
# variants: hn29w6411a hn29v128a1a hy29lv320b,width=16 upd29f032204alt,width=8 hn29v25611a hn29w25611,sectors=512 hn29v128a0a upd29f032202alb,byte_order=big hn29w25611,sectors=32,bus=gpio
# long: hy29lv320b,width=16 hn29v25611a hn29w25611,sectors=512 hn29v128a0a upd29f032202alb,byte_order=big hn29w25611,sectors=32,bus=gpio
# timeout: 600
# shellcheck shell=dash

case $VARIANT in
hn29v128a0a | hy* | *big) last=15 ;;
*) last=7 ;;
esac

# The faults in the report, in the words of the simulator.
listed() {
	awk -v base="$([ "$SIMULATOR" = superandsim ] && echo 1 || echo 0)" '
		function lines(from, to,    i, n, line, count) {
			for (i = from; i <= to; i++) {
				n = $i
				if (!sub(/^(I\/O|DQ)/, "", n))
					continue
				n -= base
				for (line = $(i - 1) == "to" ? found[count] + 1 : n; line <= n; line++)
					found[++count] = line
			}
			return count
		}
		{ gsub(/,/, "") }
		/^  .* is stuck / { for (k = lines(1, NF); k; k--) print "stuck", found[k], ($NF == "high") }
		/^  .* is swapped with / {
			for (k = lines(1, NF); k > 1; k--)
				print "swap", (found[1] < found[k] ? found[1] " " found[k] : found[k] " " found[1])
		}' said
}

faults() {
	local line other

	for line in $(seq 0 $last); do
		printf 'stuck %s %s\n' "$line" 0 "$line" 1
		for other in $(seq $((line + 1)) $last); do
			echo "swap $line $other"
		done
	done
}

# A garbled command breaks the datasheet's rules, and no driver can help that.
allow_breach .
fit_chip
case $SIMULATOR in
andsim)
	# Not read-only: a new chip must not get its table through wrong wires either.
	sim_set miswire 'stuck 0 1'
	DRIVER_ARGS=raw=1 driver_load andsim
	;;
nor29sim)
	head -c 200000 /dev/urandom | put_cells 0
	driver_load nor29sim
	;;
*)
	head -c 600000 /dev/urandom | put_cells 0
	load_read_only
	;;
esac
# The simulator spoils superAND's first sector on an undefined command.
cells() {
	dd if="$SIM/array" bs=64k count=16 iflag=skip_bytes status=none \
		skip="$([ "$SIMULATOR" = superandsim ] && echo 2048 || echo 0)" | md5sum
}
before=$(cells)

exact=0 among=0 unseen=0
faults >list
while read -r fault; do
	sim_set breaches 0
	rewire miswire "$fault"
	status=0
	flash-reader --reads 1 >said 2>&1 || status=$?
	assert_never_written "with $fault"
	listed >named
	grep -qx "$fault" named || fail "$fault is not in: $(cat said)"
	if [ "$status" != 4 ]; then
		said 'Nothing that is known of this chip would show'
		unseen=$((unseen + 1))
	elif [ "$(wc -l <named)" = 1 ]; then
		exact=$((exact + 1))
	else
		among=$((among + 1))
	fi
	[ "$SIMULATOR" != superandsim ] || assert_eq "$(sim_get wp)" 1 "WP low, with $fault"
	# No polling: at worst what stops a read that seems to have been left open.
	[ "$SIMULATOR" != superandsim ] ||
		assert_le "$(awk '/^undefined-command/ { n = $2 } END { print n + 0 }' "$SIM/rules")" 4 \
			"undefined commands with $fault"
done <list
note "$exact faults named alone, $among among others, $unseen cannot be seen"
assert_ge "$exact" 8 'faults named alone'
[ "$SIMULATOR" != andsim ] || assert_eq "$unseen" 0 'faults that cannot be seen'
assert_eq "$(cells)" "$before" 'the checksum of the cells'

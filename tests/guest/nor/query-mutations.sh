# SPDX-License-Identifier: GPL-2.0-only
# Random damage to the query table ends in a refusal with a reason, or in a sound device.
# SET="SEED=n ROUNDS=1" repeats one round.
# variants: hy29lv320t upd29f032202alb+pair generic+x8+map
# guests: stock arm
# arm-variants: upd29f032202alt
# long: generic+x8+map upd29f032202alb+pair
# timeout: 240
# shellcheck shell=dash

# Sets $random to a number below $1.
roll() {
	state=$(((state * 1103515245 + 12345) & 0x7fffffff))
	random=$(((state >> 12) % $1))
}

# pick WORD...: sets $picked
pick() {
	roll $#
	shift "$random"
	picked=$1
}

mutate() {
	local index changes

	state=$(($1 * 2654435761 & 0x7fffffff))
	echo restore >"$SIM/query"
	roll 3
	changes=$((random + 1))
	while [ $((changes -= 1)) -ge 0 ]; do
		roll 64
		pick $((0x10 + random)) $((0x10 + random)) $((0x2c + random % 17)) \
			$((0x1f + random % 9)) $((0x15 + random % 2)) $((0x4a)) $((0x4f))
		index=$picked
		roll 256
		pick 0 1 31 32 63 64 128 255 "$random" "$random" "$random"
		printf '%x %x\n' "$index" "$picked" >"$SIM/query"
	done
}

check_device() {
	local region total=0

	use_first_mtd
	assert_le "$MTD_SIZE" "$SIZE" "the size with SEED=$seed"
	for region in $(nor-io regions "$MTD"); do
		region=${region%K}
		total=$((total + ${region%x*} * ${region#*x} * 1024))
	done
	assert_eq "$total" "$MTD_SIZE" "the sum of the regions with SEED=$seed"
	assert_usable $((2 * SECTOR))
}

nor_load "$VARIANT"
unbind

[ "$GUEST" = arm ] && rounds=${ROUNDS:-40} || rounds=${ROUNDS:-100}
refused=0
for seed in $(seq "${SEED:-1}" $((${SEED:-1} + rounds - 1))); do
	echo "SEED=$seed"
	mutate "$seed"
	echo 0 >"$SIM/ops"
	bound=yes
	try_bind 2>/dev/null || bound=
	read -r ops <"$SIM/ops"
	assert_eq "$ops" 0 "programs and erases in the probe with SEED=$seed"
	log=$(dmesg -c)
	if [ "$bound" ]; then
		check_device
		unbind
	else
		refused=$((refused + 1))
		case $log in
		*"nor29 "*": "*) ;;
		*) fail "refused without a reason with SEED=$seed" ;;
		esac
	fi
done
note "$refused of $rounds tables refused"
[ "$rounds" -lt 40 ] || assert_ge $((refused * (rounds - refused))) 1 "refused times accepted"

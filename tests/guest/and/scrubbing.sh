# SPDX-License-Identifier: GPL-2.0-only
# UBI leaves one stuck bit in many sectors alone, and scrubs once at the threshold.
# variants: hn29v25611a hn29w12814a
# shellcheck shell=dash disable=SC2153

and_load
small_partition 32
ubiformat -q -y "$MTD"
ubi_attach
random_file data $((4 * (BLOCK - 2 * PAGE)))
ubimkvol /dev/ubi0 -N data -S 4 >/dev/null
ubiupdatevol /dev/ubi0_0 data
ubi_detach

# In both headers and the first two data pages of every block.
for die in $(each_die); do
	pool "$die" | awk -v die="$die" -v homes=$((PAGES / DIES)) -v used=$((4 / DIES)) '
		$2 < 16384 { spare[$2] = $1 }
		END { for (home = 4 * homes; home < 36 * homes; home++)
			if (home % homes < used)
				print die, home in spare ? spare[home] : home, 3000 }'
done >"$SIM/stuck_bits"

read_volume() {
	assert_same /dev/ubi0_0 data
	sleep 5
}

echo 'format "scrubbed PEB" +p' >/sys/kernel/debug/dynamic_debug/control
sim_set ops 0
ubi_attach
read_volume
assert_ge "$(mtd_attr corrected_bits)" 64 'corrected bits'
assert_eq "$(sim_get ops)" 0 'programs and erases'

wanted=$(hex data $((2 * PAGE)) 16)
for block in $(seq 0 31); do
	get $((block * PAGES + 4)) 1 >/dev/null
	[ "$(hex data.out 0 16)" != "$wanted" ] || break
done
flip $(((block + 4) * PAGES + 4)) 20 $(($(mtd_attr bitflip_threshold) - 1))
read_volume
assert_eq "$(sim_get ops)" 0 'programs and erases just below the threshold'

flip $(((block + 4) * PAGES + 4)) 40 1
read_volume
read_volume
echo 'format "scrubbed PEB" -p' >/sys/kernel/debug/dynamic_debug/control
assert_eq "$(kernel_log | grep -c 'scrubbed PEB')" 1 scrubs
assert_log "scrubbed PEB $block "
assert_eq "$(health grown_bad)" 0

# SPDX-License-Identifier: GPL-2.0-only
# What `make demo` runs in the guest.
# needs: and
# timeout: 300
# shellcheck shell=dash

step() {
	printf '\n== %s\n' "$*"
}

# Show what the driver has logged since the last call.
driver_says() {
	kernel_log | sed -n 's/.*hitachi-and-mmio: /   driver: /p'
	log_clear
}

show_health() {
	local name

	for name in factory_bad grown_bad spares_left; do
		printf '   %-12s %s\n' "$name" "$(cat "$DEVICE/die0/$name")"
	done
}

step "A simulated HN29V25611A, fresh from the factory, with 327 bad sectors"
sim_load andsim part=hn29v25611a timing=none
driver_says
mtdinfo "$MTD" | sed '/^$/d; s/^/   /'
show_health
spares=$(cat "$DEVICE/die0/spares_left")

step "Putting UBIFS on it"
ubifs_create
make_files files 3 300000
cp files/* /mnt
sync
df -h /mnt | sed 's/^/   /'

step "Making a sector fail in the middle of a write"
sim_set timing typical
random_file files/precious 200000
sim_set fail_next '40 program'
cp files/precious /mnt
sync
driver_says

step "Cutting the power with UBIFS mounted, and starting again"
power_cycle
driver_says
ubifs_mount

step "Checking the files"
(cd files && md5sum -- *) >sums
(cd /mnt && md5sum -c /tmp/sums) | sed 's/^/   /'
assert_same_tree files /mnt
show_health
assert_eq "$(cat "$DEVICE/die0/spares_left")" $((spares - 1)) 'spares left'
assert_eq "$(sim_get breaches)" 0 'datasheet rules broken'

step "The files are whole, one spare was used, and no datasheet rule was broken"

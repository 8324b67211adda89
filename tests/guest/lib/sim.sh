# SPDX-License-Identifier: GPL-2.0-only
# Simulators, their drivers and MTD devices.
# shellcheck shell=dash disable=SC2034

# sim_load SIMULATOR [PARAMETER...]: load it with its drivers, and use its MTD.
# $DRIVER_ARGS holds the driver's parameters.
sim_load() {
	driver_load "$1"
	sim_insert "$@"
	sim_find
}

# driver_load SIMULATOR: load the drivers for its chips
# shellcheck disable=SC2086
driver_load() {
	case $1 in
	andsim)
		modprobe hitachi-and ${DRIVER_ARGS-} &&
			modprobe -a hitachi-and-mmio hitachi-and-gpio
		;;
	superandsim) modprobe superand ${DRIVER_ARGS-} ;;
	nor29sim) modprobe nor29 ${DRIVER_ARGS-} ;;
	*) fail "there is no simulator '$1'; choose from andsim, superandsim and nor29sim" ;;
	esac || fail "cannot load the drivers for $1"
}

# driver_unload SIMULATOR
driver_unload() {
	case $1 in
	andsim) rmmod hitachi_and_gpio hitachi_and_mmio hitachi_and ;;
	superandsim) rmmod superand ;;
	nor29sim) rmmod nor29 ;;
	*) false ;;
	esac || fail "cannot unload the drivers for $1"
}

# sim_insert SIMULATOR [PARAMETER...]: the simulator alone; sets $SIM_NAME and $SIM
sim_insert() {
	SIM_NAME=$1
	SIM=/sys/kernel/debug/$1
	modprobe "$@" || fail "cannot load $*"
}

# Set $DEVICE and $DRIVER, both in sysfs, from the bound device, and use its first MTD.
sim_find() {
	local drivers link

	case $SIM_NAME in
	andsim) drivers='hitachi-and-*' ;;
	superandsim) drivers=superand ;;
	nor29sim) drivers=nor29 ;;
	esac
	# shellcheck disable=SC2231
	for link in /sys/bus/platform/drivers/$drivers/*/driver; do
		[ -e "$link" ] || continue
		DRIVER=${link%/*/driver}
		link=${link%/driver}
		DEVICE=/sys/bus/platform/devices/${link##*/}
		use_first_mtd
		return
	done
	fail "no driver is bound to $SIM_NAME"
}

use_first_mtd() {
	local dir

	for dir in "$DEVICE"/mtd/mtd? "$DEVICE"/mtd/mtd??; do
		[ -e "$dir" ] || continue
		use_mtd_number "${dir##*/mtd}"
		return
	done
	fail "${DEVICE##*/} has no MTD"
}

# sim_set CONTROL VALUE
sim_set() {
	echo "$2" >"$SIM/$1" || fail "cannot set $1 to $2"
}

# sim_get CONTROL
sim_get() {
	cat "$SIM/$1"
}

unbind() {
	echo "${DEVICE##*/}" >"$DRIVER/unbind" || fail "cannot unbind ${DEVICE##*/}"
}

# Returns the probe's result.
try_bind() {
	echo "${DEVICE##*/}" >"$DRIVER/bind"
}

bind() {
	try_bind || fail "cannot bind ${DEVICE##*/}"
	use_first_mtd
}

# Partitions from make_partition do not outlast this or the next two.
rebind() {
	unbind
	bind
}

driver_reload() {
	driver_unload "$SIM_NAME"
	driver_load "$SIM_NAME"
	sim_find
}

# Cut the power, if it is still on, and start again. What was not synced is lost.
power_cycle() {
	sim_set power 0
	release_flash
	unbind
	sim_set power 1
	bind
}

# mtd_number NAME: print it; false if there is no such device
mtd_number() {
	local device name

	while read -r device _ _ name; do
		[ "$name" = "\"$1\"" ] || continue
		device=${device#mtd}
		echo "${device%:}"
		return
	done </proc/mtd
	return 1
}

# use_mtd NAME: set $MTD, $MTD_NUM, $MTD_SYS, $MTD_SIZE, $ERASE_SIZE and $WRITE_SIZE
use_mtd() {
	local number

	number=$(mtd_number "$1") || fail "no MTD is named '$1'"
	use_mtd_number "$number"
}

use_mtd_number() {
	MTD_NUM=$1
	MTD=/dev/mtd$1
	MTD_SYS=/sys/class/mtd/mtd$1
	read -r MTD_SIZE <"$MTD_SYS/size"
	read -r ERASE_SIZE <"$MTD_SYS/erasesize"
	read -r WRITE_SIZE <"$MTD_SYS/writesize"
}

# mtd_attr NAME: an attribute of $MTD in sysfs
mtd_attr() {
	cat "$MTD_SYS/$1"
}

# make_partition NAME OFFSET SIZE: add it to $MTD, and use it
make_partition() {
	mtdpart add "$MTD" "$1" $(($2)) $(($3)) || fail "cannot add partition $1"
	use_mtd "$1"
}

# random_file FILE BYTES
random_file() {
	head -c $(($2)) /dev/urandom >"$1"
}

# mtd_test NAME [PARAMETER...]: run the kernel's mtd_NAME on $MTD and check its verdict
mtd_test() {
	local module="mtd_${1#mtd_}" success=finished log

	shift
	echo "<7>$module starts" >/dev/kmsg
	case $module in
	mtd_nandbiterrs)
		# It refuses to stay loaded even when it has passed.
		modprobe "$module" "dev=$MTD_NUM" "$@" 2>/dev/null || true
		success='finished successfully'
		;;
	*)
		modprobe "$module" "dev=$MTD_NUM" "$@" || fail "$module failed"
		rmmod "$module"
		;;
	esac
	log=$(dmesg | tac | sed "/$module starts/q" | grep "$module: ") || true
	assert_match "$log" "$success"
	! echo "$log" | grep -E 'finished with ([1-9]|errors)|: error|verify failed' |
		grep -v 'error occurred as expected' || fail "$module reported errors"
}

# kunit_run MODULE: load a KUnit module and check that all its suites passed
kunit_run() {
	local results

	modprobe "$@" || fail "cannot load $1"
	results=$(cat /sys/kernel/debug/kunit/*/results) || fail "$1 has no KUnit suite"
	echo "$results"
	assert_match "$results" '^ok '
	! echo "$results" | grep -E 'not ok|# SKIP' || fail "$1 did not pass"
	rmmod "$1"
}

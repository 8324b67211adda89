# SPDX-License-Identifier: GPL-2.0-only
# Lists what users of a checkout can rely on, a fact a line. The release's tests/run runs
# this too, so it keeps to that library.
# shellcheck shell=dash

# list_modes PREFIX DIRECTORY: its files, without those that the kernel itself gives a device
list_modes() {
	[ ! -d "$2" ] || (cd "$2" && find . -type f -exec stat -c '%n %a' {} +) | sed -E "
		s|^\./||
		/^(mtd|power|user-otp[0-9]+)\//d
		/^(uevent|modalias|driver_override) /d
		s/^/$1 /"
}

list_loaded_module() {
	local link

	list_modes "parameter-mode $1" "/sys/module/$1/parameters"
	for link in "/sys/module/$1/drivers"/*; do
		[ ! -e "$link" ] || echo "driver $1 ${link##*/}"
	done
}

list_tracepoints() {
	local event

	for event in /sys/kernel/debug/tracing/events/"$1"/*/format; do
		event=${event%/format}
		echo "tracepoint $1 ${event##*/}"
		sed -n "/ common_/d; s/^.field:\([^;]*\);.*/tracepoint $1 ${event##*/} \1/p" "$event/format"
	done
}

# The names matter to mtdparts= and to mounts by name.
list_mtds() {
	local mtd

	for mtd in /sys/class/mtd/mtd?; do
		echo "mtd $1 $(cd "$mtd" && cat name type flags size erasesize writesize oobsize | xargs)"
	done
}

# list_answers DEBUGFS-DIRECTORY: the keys that flash-reader reads
list_answers() {
	local file="/sys/kernel/debug/$1/answers"

	[ ! -e "$file" ] || tr ' ' '\n' <"$file" | sed -n "s/^\(.*\)=.*/answer $1 \1/p"
}

# list_family SIMULATOR TRACE-SYSTEM [PARAMETER...]
list_family() {
	local simulator="$1" system="$2"

	shift 2
	sim_load "$simulator" timing=none "$@"
	list_modes "sysfs ${DRIVER##*/}" "$DEVICE"
	list_mtds "${DRIVER##*/}"
	list_tracepoints "$system"
	list_answers "$system"
	list_modes "control $simulator" "$SIM"
	sed "s/ .*//; s/^/stat $simulator /" "$SIM/stats"
}

# list_interface DIRECTORY: where this file is on the host
list_interface() {
	local module

	{
		DRIVER_ARGS=raw=1 list_family andsim hitachi_and part=hn29w12814a
		for module in hitachi_and hitachi_and_gpio hitachi_and_mmio andsim; do
			list_loaded_module $module
		done
		rmmod andsim
		list_family superandsim superand
		list_loaded_module superand
		list_loaded_module superandsim
		rmmod superandsim
		list_family nor29sim nor29
		list_loaded_module nor29
		list_loaded_module nor29sim
		rmmod nor29sim
		tar -cC /lib/modules/*/extra . | hostcall "tar -x && python3 \"$1/list_on_host.py\""
	} >unsorted
	sort -u unsorted
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash

# stray WINDOW HOW OFFSET [SKIP]: one access, through a mapping that starts SKIP bytes into the window
stray() {
	local start

	start=$(sed -n "s/^ *\([0-9a-f]*\)-.* : $1\$/\1/p" /proc/iomem)
	assert modprobe stray_access "address=$((0x$start + ${4:-0}))" "how=$2" "offset=$3"
	rmmod stray_access
}

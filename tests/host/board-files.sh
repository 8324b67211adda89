# SPDX-License-Identifier: GPL-2.0-only
# The manual's board files compile.
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

for page in hitachi-and superand nor29; do
	printf '#include <linux/%s.h>\n' gpio/machine platform_device property sizes >"$page.c"
	# shellcheck disable=SC2016
	sed -n '/^```c$/,/^```$/{/^```/!p}' "$SRC/Documentation/$page.md" >board
	start=$(sed -n 's/^static int __init \(.*\)(void)$/\1/p' board)
	[ -n "$start" ] || fail "$page.md has no board file"
	cat board >>"$page.c"
	echo "device_initcall($start);" >>"$page.c"
	echo "obj-y += $page.o" >>Kbuild
done

quietly make -s -C "$("$SRC/tests/run" --kdir stock)" M="$PWD" hitachi-and.o superand.o nor29.o

# SPDX-License-Identifier: GPL-2.0-only
# For `make shell`: the library as a person needs it, and a greeting.
# shellcheck shell=dash

# An unset parameter ends the command and, unlike exit, keeps an interactive shell.
fail() {
	: "${FAIL?$*}"
}

# No runner listens at a prompt.
tell_runner() {
	:
}

hostcall() {
	fail "only a test can reach the host"
}

# offer SIMULATOR CHIP OTHER-PART: if $NEEDS let it be built
offer() {
	! grep -q "/$1.ko:" /lib/modules/*/modules.dep ||
		printf '  %-22s %-32s or add part=%s\n' "sim_load $1" "$2" "$3"
}

mount -t tracefs tracefs /sys/kernel/tracing
cd /tmp || return

echo
echo "Load a new simulated chip with its driver. It becomes \$MTD."
offer andsim 'Hitachi AND, HN29V25611A' hn29w12814a
offer superandsim 'Renesas superAND, HN29V128A1A' hn29v128a0a
offer nor29sim 'NOR, Hynix HY29LV320B' upd29f032204alt
cat <<'END'
Put DRIVER_ARGS='...' before it to give the driver parameters, and timing=none after it for speed.

Look:   mtdinfo -a; dmesg; ls $SIM /sys/kernel/tracing/events
Use:    ubifs_create; power_cycle
Tools:  mtd-utils, flash-reader, hitachi-and-image, fw_setenv, fw_printenv, flashrom
Leave:  exit
END
# The other guest's device tree has partitions.
[ "$GUEST" != stock ] || echo 'On NOR, UBI needs this first: make_partition data 0x100000 0x200000'

# SPDX-License-Identifier: GPL-2.0-only
# `make shell` starts with no error, survives typos, and does what it says.
# variants: stock arm
# long: arm
# timeout: 240
# shellcheck shell=dash disable=SC2016 source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

# await REGEX
await() {
	until grep -qE -- "$1" console; do
		kill -0 "$guest" 2>/dev/null || fail "the guest ended before '$1': $(cat console)"
		sleep 0.2
	done
}

# enter COMMAND REGEX: type it, and wait for the next prompt
enter() {
	count=$((count + 1))
	printf '%s\n%s\n' "$1" "echo done-\$(($count))" >&3
	await "done-$count"
	grep -qE -- "$2" console || fail "no '$2' after '$1': $(cat console)"
}

mkfifo keys
: >console
make -s -C "$SRC" shell GUEST="$VARIANT" <keys >console 2>&1 &
guest=$! count=0
exec 3>keys
await '/tmp # '
! grep -iE '^\[.*(ACPI|APIC|PCI|error|fail)' console || fail "the kernel complained"
[ "$(grep -cE '^  sim_load (andsim|superandsim|nor29sim) ' console)" = 3 ] ||
	fail "the greeting does not name the three chips"

enter 'sim_load nor29' 'no simulator .nor29.; choose from andsim'
enter 'sim_load nor29sim part=none' 'cannot load nor29sim part=none'
enter 'host_get file' 'only a test can'
enter 'sim_load nor29sim timing=none part=upd29f032204alt; echo "<$MTD>"' '</dev/mtd[0-9]+>'
[ "$VARIANT" = arm ] || enter "$(grep -o 'make_partition[ a-z0-9]*' console)" done-
enter 'ubifs_create; mount' 'ubi0:data on /mnt'
enter 'ls /sys/kernel/tracing/events/nor29' 'enable'
enter 'hitachi-and-image info /dev/null' 'too short'
enter 'flashrom --version; fw_printenv --help' 'flashrom is free software'
echo exit >&3
wait "$guest"

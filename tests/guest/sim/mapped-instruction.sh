# SPDX-License-Identifier: GPL-2.0-only
# An instruction that the trap does not carry out is a breach and an oops.
# needs: nor stray-access
# boots: 2
# long: yes
# shellcheck shell=dash source=tests/guest/sim/mapped.inc
. /src/tests/guest/sim/mapped.inc

[ "$BOOT" = 1 ] || exit 0
sim_insert nor29sim mapped=1
echo 1 >/proc/sys/kernel/panic_on_oops
expect_breach 'access-instruction'
expect_warning 'general protection fault'
expect_warning 'Kernel panic.*Fatal exception'
stray memory memcpy_toio 0
fail "the access passed"

# SPDX-License-Identifier: GPL-2.0-only
# Version tests are in the compat headers, drivers and simulators know nothing of each
# other's insides, and every source file has a licence.
# packages: git
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

cd "$SRC" || exit
! grep -rnE --include='*.[ch]' --exclude=mtd-compat.h --exclude=test-compat.h \
	'LINUX_VERSION|KERNEL_VERSION' . ||
	fail "version tests belong in include/mtd-compat.h or tests/modules/test-compat.h"
! grep -rniE --include='*.[ch]' 'simulat|andsim|nor29sim' drivers include ||
	fail "a driver knows of a simulator"
! grep -rnE --include='*.[ch]' '#include.*drivers/' tests/sim ||
	fail "a simulator includes a driver's file"
! project_files '*.[ch]' '*.sh' '*.py' '*.dts*' '*.yaml' '*Kconfig' '*Kbuild*' '*Makefile' |
	xargs -r grep -L SPDX-License-Identifier | grep . || fail "these files have no SPDX line"
! grep -rn --include='*.[ch]' 'pool/internal' drivers ||
	fail "only drivers/mtd/and/pool may see the states of its slots"
! grep -rnE --include='*.c' --exclude=slots.c '(state\[.*\]|pool(->|\.)table) = ' drivers/mtd/and ||
	fail "only pool/slots.c may change the current table or the state of a slot"

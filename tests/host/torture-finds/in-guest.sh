# SPDX-License-Identifier: GPL-2.0-only
# With the drivers from the host's directory $MODULES, a cut erase loses a name in a cold directory.
# variants: and and-2die superand superand-nand nor
# timeout: 1000
# needs: and superand nor common
# cmdline: init_on_alloc=1
# shellcheck shell=dash source=tests/guest/common/lib.sh
. /src/tests/guest/common/lib.sh

host_run "tar -C '${MODULES:?}' -cf - ." | tar -C "/lib/modules/$(uname -r)/extra" -xf -
depmod

# No sags: with those drivers, one ends in a BUG() of JFFS2's.
for seed in $(seq 40); do
	torture jffs2 clean,done,torn "$seed" 50 >said || true
	found=$(grep -E 'FAILURE.*old/.*: it is lost.*an erase was cut' said) || continue
	note "$found"
	exit 0
done
fail "2,000 cuts lost no old file"

# SPDX-License-Identifier: GPL-2.0-only
# Under unstable bits `make torture` fails for a broken UBIFS, and for any loss of JFFS2's but
# the known one. Under JFFS2 it also notices the wrong reads themselves.
# variants: and-2die
# needs: and superand nor common
# shellcheck shell=dash disable=SC2034

# This stands in front of torture-fs. In the unstable runs, cells under synced files stick.
mkdir bin
cat >bin/torture-fs <<END
#!/bin/sh
[ "\$8" != unstable ] || for sector in \$(seq 1025 1056); do
	for bit in 801 1202 1603 2004 2405 2806 3207 3608; do echo "0 \$sector \$bit 0"; done
done >"\$2/stuck_bits"
exec $(command -v torture-fs) "\$@"
END
chmod +x bin/torture-fs

make_torture() (
	PATH=$PWD/bin:$PATH FS=$1 CUTS=1
	# shellcheck source=/dev/null
	. /src/tests/guest/torture/power-cuts.sh
)

for fs in ubifs jffs2; do
	! make_torture "$fs" >said 2>&1 || fail "the run passed under $fs"
	assert_match "$(cat said)" 'FAILURE.*MODES=unstable'
done
assert_match "$(cat said)" 'FAILURE.*other data than it acknowledged'

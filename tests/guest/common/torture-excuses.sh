# SPDX-License-Identifier: GPL-2.0-only
# Under unstable bits `make torture` fails for a retired sector, a broken UBIFS, and any loss
# of JFFS2's but the known one.
# variants: and-2die
# needs: and superand nor modules
# files: tests/torture/power-cuts.sh
# shellcheck shell=dash disable=SC2034

# This stands in front of torture-fs, and harms the chip in the unstable runs only.
mkdir bin
cat >bin/torture-fs <<END
#!/bin/sh
case \$HARM:\$8 in
failure:unstable) echo 30 >"\$2/fail_next" ;;
stuck:unstable)
	for sector in \$(seq 1025 1056); do
		for bit in 801 1202 1603 2004 2405 2806 3207 3608; do echo "0 \$sector \$bit 0"; done
	done >"\$2/stuck_bits" ;;
esac
exec $(command -v torture-fs) "\$@"
END
chmod +x bin/torture-fs

# make_torture FS HARM
make_torture() (
	export HARM="$2"
	PATH=$PWD/bin:$PATH FS=$1 CUTS=1
	# shellcheck source=/dev/null
	. /src/tests/torture/power-cuts.sh
)

assert_fails_with 'FAILURE.*MODES=unstable' make_torture ubifs stuck
assert_fails_with 'FAILURE.*MODES=unstable' make_torture jffs2 stuck
assert_fails_with 'FAILURE.*grown-bad.*MODES=unstable' make_torture ubifs failure

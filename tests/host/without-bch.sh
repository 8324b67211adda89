# SPDX-License-Identifier: GPL-2.0-only
# Built for a kernel that lacks BCH, the AND driver opens the golden images, corrects flips
# and allocates nothing for I/O.
# variants: stock arm
# long: arm
# timeout: 300
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

cat >alone.sh <<'END'
sim_load andsim part=hn29w6411a timing=none
assert_fails grep '^bch ' /proc/modules
END
# An empty value on the command line hides an option of the kernel's.
set -- and/golden:hn29v25611a and/golden:hn29w12814a "$SRC/tests/guest/and/ecc.sh:hn29v25611a"
[ "$VARIANT" = arm ] || set -- alone.sh common/no-allocation:and "$@"
"$SRC/tests/run" --jobs 1 --guest "$VARIANT" --needs 'and bench' --make CONFIG_BCH= "$@"

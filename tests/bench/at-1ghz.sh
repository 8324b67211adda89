# SPDX-License-Identifier: GPL-2.0-only
# The benchmark on a 1 GHz CPU.
# icount: 0
# timeout: 1800
# files: tests/bench/*.sh
# shellcheck shell=dash source=tests/bench/measure.sh

CLOCK=1ghz
. /src/tests/bench/measure.sh

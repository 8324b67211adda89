# SPDX-License-Identifier: GPL-2.0-only
# The benchmark on a 125 MHz CPU.
# icount: 3
# timeout: 1800
# files: tests/bench/*.sh
# shellcheck shell=dash source=tests/bench/measure.sh

CLOCK=125mhz
. /src/tests/bench/measure.sh

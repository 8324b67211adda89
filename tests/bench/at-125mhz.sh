# SPDX-License-Identifier: GPL-2.0-only
# The benchmark on a 32-bit CPU at 125 MHz.
# guests: mips
# icount: 3
# timeout: 1800
# files: tests/bench/*.sh
# shellcheck shell=dash source=tests/bench/measure.sh

CLOCK=125mhz
. /src/tests/bench/measure.sh

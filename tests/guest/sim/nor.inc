# SPDX-License-Identifier: GPL-2.0-only
# For the tests that work the NOR simulator by hand.
# shellcheck shell=dash source=tests/guest/nor/lib.sh

. /src/tests/guest/nor/lib.sh

# use_part BOARD [PARAMETER...]: with no driver, and a snapshot of the fresh chip
use_part() {
	[ -z "${SIM-}" ] || nor_unload
	nor_insert "$@" chip_driver=none timing=typical
	sim_set snapshot 1
}

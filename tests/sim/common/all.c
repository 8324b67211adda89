// SPDX-License-Identifier: GPL-2.0-only
/*
 * The common code as one unit, for a simulator to include. Kbuild does not let
 * modules share an object, and each copy needs its own module's name.
 */
#include "array.c"
#include "board.c"
#include "bus.c"
#include "core.c"
#include "debugfs.c"
#include "hold.c"
#include "mapped.c"
#include "outage.c"
#include "pins.c"
#include "script.c"
#ifdef SIM_HAS_TRAP
#include "trap.c"
#endif
#include "wires.c"

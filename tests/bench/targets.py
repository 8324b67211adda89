# SPDX-License-Identifier: GPL-2.0-only
"""What the rows have to reach."""
from typing import Optional

from datasheets import HN29V25611A, HN29W12814A, HYNIX, NEC, SUPERAND_X8, SUPERAND_X16, Chip
from figures import FAST, SLOW

# Per cent of the floor's speed, for a read, a write and an erase.
SPEED_PERCENT: dict[tuple[Chip, str], tuple[float, Optional[float], float]] = {
    (HN29V25611A, SLOW): (53.2, 83, 87),  # reads at 7.0 MB/s
    (HN29V25611A, FAST): (90, 95, 95),
    (HN29W12814A, SLOW): (27.6, 54, 80),  # 4.5 MB/s
    (HN29W12814A, FAST): (75, 85, 90),
    (SUPERAND_X8, SLOW): (77, 85, 90),  # 8.64 MB/s
    (SUPERAND_X8, FAST): (95, 95, 95),
    (SUPERAND_X16, SLOW): (68, 85, 90),
    (SUPERAND_X16, FAST): (94, 95, 95),
    (HYNIX, SLOW): (65, None, 98),
    (HYNIX, FAST): (90, None, 99),
    (NEC, SLOW): (65, None, 98),
    (NEC, FAST): (90, None, 99),
}

# Times the speed of the kernel's driver.
NOR_WRITE_TIMES = {("write", SLOW): 2, ("write", FAST): 1.45,
                   ("write-acc", SLOW): 2.3, ("write-acc", FAST): 2.1}

# Per cent of the floor's read speed, at 125 MHz.
FILE_PERCENT: dict[Chip, dict[str, float]] = {
    HN29V25611A: {"dd": 29, "mtdblock": 28, "ubifs-read": 38, "jffs2-read": 12},  # UBIFS: 5.0 MB/s
    HN29W12814A: {"dd": 19, "mtdblock": 18, "ubifs-read": 20, "jffs2-read": 8},
    SUPERAND_X8: {"dd": 35, "mtdblock": 33, "ubifs-read": 33, "jffs2-read": 13},
}

# Per cent of what the kernel's raw NAND stack takes.
PEER_CPU_PERCENT = {"read": 100, "write": 180}
PEER_FETCH_PERCENT = 101

PROBE_MS = {SLOW: 140, FAST: 100}
WORST_WAIT_MS = 5
# Per cent of the floor's speed that a write or erase keeps beside a reader that never pauses.
FLOODED_PERCENT = 15

# Per cent of the time, with the ready pin. The driver spins at the end of a 0.3 ms program.
IDLE_PERCENT = 75
BRIEF_IDLE_PERCENT = 60

CROSS_CHECK_PERCENT = 3

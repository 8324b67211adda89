# SPDX-License-Identifier: GPL-2.0-only
"""The tables in the README and the manual."""
from datasheets import HN29V25611A, HN29W12814A, HYNIX, SUPERAND_X8, SUPERAND_X16
from figures import FAST, SLOW, Result
from tables import table

HEADLINE_CHIPS = (HN29V25611A, HN29W12814A, SUPERAND_X8, HYNIX)
HEADLINE_JOBS = {"read": "Read", "write": "Write", "erase": "Erase",
                 "ubifs-read": "Read a file on UBIFS"}

MANUAL_CHIPS = (HN29V25611A, HN29W12814A, SUPERAND_X8, SUPERAND_X16, HYNIX)
MANUAL_LINES = (
    ("Read, MB/s", "read", SLOW),
    ("Read at 1 GHz", "read", FAST),
    ("Read on the GPIO bus", "gpio-read", SLOW),
    ("Read with `dd bs=512`", "dd", SLOW),
    ("Read a file on UBIFS", "ubifs-read", SLOW),
    ("Read a file on JFFS2", "jffs2-read", SLOW),
    ("Write, MB/s", "write", SLOW),
    ("Write at 1 GHz", "write", FAST),
    ("Write with ACC", "write-acc", SLOW),
    ("Erase, MB/s", "erase", SLOW),
    ("Wait beside a write, ms", "wait-write", SLOW),
    ("Wait beside an erase, ms", "wait-erase", SLOW),
    ("Probe, ms", "probe", SLOW),
    ("Mount UBIFS, ms", "ubifs-mount", SLOW),
    ("Mount JFFS2, ms", "jffs2-mount", SLOW),
    ("Memory on x86-64, KiB", "memory", FAST),
)


def numbers(results: list[Result]) -> dict[tuple[str, str, str], str]:
    """Each figure without its unit, by part, job and clock."""
    return {(row.chip.part, row.job.rpartition("/")[2], row.clock): figure.text.split()[0]
            for row, figure in results}


def headline(results: list[Result]) -> str:
    found = numbers(results)
    return table([["Chip", *HEADLINE_JOBS.values()],
                  *([chip.title, *(found.get((chip.part, job, SLOW), "") for job in HEADLINE_JOBS)]
                    for chip in HEADLINE_CHIPS)])


def summary(results: list[Result]) -> str:
    found = numbers(results)
    return table([["At 125 MHz", *(chip.title for chip in MANUAL_CHIPS)],
                  *([title, *(found.get((chip.part, job, clock), "") for chip in MANUAL_CHIPS)]
                    for title, job, clock in MANUAL_LINES)])

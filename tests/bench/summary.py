# SPDX-License-Identifier: GPL-2.0-only
"""The one screen of figures in the manual."""
from typing import Optional

from figures import FAST, SLOW, Figure, Result
from tables import table

AND_JOBS = "read write erase dd ubifs-read jffs2-read ubifs-mount jffs2-mount probe gpio-read"
JOBS = {
    "and/hn29v25611a": AND_JOBS,
    "and/hn29w12814a": AND_JOBS,
    "superand/hn29v128a1a": "read write erase dd ubifs-read jffs2-read ubifs-mount jffs2-mount",
    "superand/hn29v128a0a": "read",
    "nor/hy29lv320b": "read write write-acc erase",
}
HEADINGS = ["Job", "125 MHz", "1 GHz", "Of the floor, %", "Simulator, %", "CPU, ns a byte",
            "Pages fetched", "Kernel's NOR driver"]


def percentages(*shares: Optional[float]) -> str:
    return " / ".join(f"{100 * share:.0f}" for share in shares if share is not None)


def beside_peer(figure: Optional[Figure]) -> str:
    return f"{figure.text} ({figure.kernel})" if figure else ""


def summary(results: list[Result]) -> str:
    figures = {row.name: figure for row, figure in results}
    titles = {row.job: row.title for row, _ in results}

    def line(chip: str, job: str) -> list[str]:
        slow, fast = (figures[f"{chip}/{job}/{clock}"] for clock in (SLOW, FAST))
        return [titles[f"{chip}/{job}"], slow.text, fast.text,
                percentages(slow.share, fast.share) if "MB/s" in slow.text else "",
                percentages(slow.simulator, fast.simulator),
                *(beside_peer(figures.get(f"{chip}/peer-{what}-{job}/{SLOW}"))
                  for what in ("cpu", "fetches")), slow.kernel]

    memory = "; ".join(f"{row.title.partition(' memory')[0]} {figure.text}"
                       for row, figure in results if row.job.endswith("/memory"))
    lines = [line(chip, job) for chip, jobs in JOBS.items() for job in jobs.split()]
    return f"{table([HEADINGS, *lines])}\nMemory for a chip: {memory}.\n"

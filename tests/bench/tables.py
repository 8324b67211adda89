# SPDX-License-Identifier: GPL-2.0-only
"""The results as Markdown tables, padded so that they read well in a terminal too."""
from figures import CLOCKS, SECTIONS, Figure, Result, Row, show_share

HEADINGS = ["Job", "CPU", "Measured", "Of the floor's speed", "Simulator", "Kernel's driver",
            "Target", "Result"]


def verdict(figure: Figure) -> str:
    if figure.too_fast:
        return "BEATS ITS FLOOR"
    if not figure.met:
        return "MISSED"
    return "met" if figure.target else ""


def cells(row: Row, figure: Figure) -> list[str]:
    return [row.title, CLOCKS[row.clock], figure.text, show_share(figure.share),
            show_share(figure.simulator), figure.kernel, figure.target, verdict(figure)]


def table(lines: list[list[str]]) -> str:
    """The first line has the headings. Columns that are empty throughout are left out."""
    columns = [column for column in zip(*lines) if any(column[1:])]
    widths = [max(map(len, column)) for column in columns]
    padded = [[cell.ljust(width) for cell, width in zip(line, widths)] for line in zip(*columns)]
    padded.insert(1, ["-" * width for width in widths])
    return "".join(f"| {' | '.join(line)} |\n" for line in padded)


def tables(results: list[Result]) -> str:
    """Every row, for the run's output."""
    return "\n".join(f"### {section}\n\n{table([HEADINGS, *mine])}" for section in SECTIONS
                     if (mine := [cells(*each) for each in results if each[0].section == section]))

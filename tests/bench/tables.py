# SPDX-License-Identifier: GPL-2.0-only
"""The results as Markdown tables, padded so that they read well in a terminal too."""
from rows import SECTIONS, Figure, Row, show_time

Result = tuple[Row, Figure]
HEADINGS = ["Job", "Measured", "Floor", "Of the floor's speed", "cfi_cmdset_0002", "Target",
            "Result"]


def verdict(figure: Figure) -> str:
    if figure.too_fast:
        return "BEATS ITS FLOOR"
    if not figure.met:
        return "MISSED"
    return "met" if figure.target else ""


def cells(row: Row, figure: Figure) -> list[str]:
    floor = share = ""
    if figure.floor and figure.time:
        floor = show_time(figure.floor)
        share = f"{100 * figure.floor / figure.time:.1f} %"
    return [row.title, figure.text, floor, share, figure.kernel, figure.target, verdict(figure)]


def table(results: list[Result]) -> str:
    """Columns that are empty throughout are left out."""
    lines = [HEADINGS, *(cells(*result) for result in results)]
    columns = [column for column in zip(*lines) if any(column[1:])]
    widths = [max(map(len, column)) for column in columns]
    padded = [[cell.ljust(width) for cell, width in zip(line, widths)] for line in zip(*columns)]
    padded.insert(1, ["-" * width for width in widths])
    return "".join(f"| {' | '.join(line)} |\n" for line in padded)


def tables(results: list[Result]) -> str:
    return "\n".join(f"### {section}\n\n{table(mine)}" for section in SECTIONS
                     if (mine := [each for each in results if each[0].section == section]))

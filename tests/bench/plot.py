# SPDX-License-Identifier: GPL-2.0-only
"""Draw each speed as a share of its floor's, in SVG."""
from html import escape
from typing import Iterator

from figures import FAST, FILES, SLOW, SPEED, Figure, Result, Row

LEFT, SCALE, RIGHT, TOP, BOTTOM = 250, 4.8, 100, 74, 34
BAR, THIN_BAR, GAP = 13, 4, 5
PITCH = BAR + THIN_BAR + GAP
WIDTH = LEFT + 100 * SCALE + RIGHT
OURS, MISSED, BESIDE, INK, GRID = "#2b6cb0", "#c53030", "#a0aec0", "#1a202c", "#e2e8f0"


def text(x: float, y: float, words: str, anchor: str = "start", size: int = 12) -> str:
    return (f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" font-size="{size}" '
            f'fill="{INK}">{escape(words)}</text>')


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return (f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" '
            f'fill="{colour}"/>')


def bar(row: Row, slow: Figure, fast: Figure, y: float) -> Iterator[str]:
    assert slow.floor and slow.share and fast.share
    yield text(LEFT - 8, y + BAR - 3, row.title.replace("`", ""), "end")
    yield box(LEFT, y, 100 * slow.share * SCALE, BAR, OURS if slow.met else MISSED)
    yield box(LEFT, y + BAR, 100 * fast.share * SCALE, THIN_BAR, BESIDE)
    yield text(WIDTH - 12, y + BAR - 3, slow.text, "end")
    if slow.target_time:
        yield box(LEFT + 100 * slow.floor / slow.target_time * SCALE - 1, y - 2, 2, BAR + 4, INK)


def legend(any_missed: bool) -> Iterator[str]:
    entries = [("125 MHz", OURS, 14), ("1 GHz", BESIDE, 14), ("target at 125 MHz", INK, 2)]
    if any_missed:
        entries.append(("target missed", MISSED, 14))
    x = LEFT
    for words, colour, width in entries:
        yield box(x, 42, width, 14, colour)
        yield text(x + width + 6, 53, words)
        x += width + 7 * len(words) + 24


def plot(results: list[Result]) -> str:
    fast = {row.job: figure for row, figure in results if row.clock == FAST}
    speeds = [(row, figure) for row, figure in results
              if row.section in (SPEED, FILES) and row.clock == SLOW and "MB/s" in figure.text]
    bottom = TOP + PITCH * len(speeds)
    parts = [box(0, 0, WIDTH, bottom + BOTTOM, "#ffffff"),
             text(WIDTH / 2, 26, "Speed as a share of the datasheet's limit, on simulated chips",
                  "middle", 15),
             *legend(not all(figure.met for _, figure in speeds))]
    for percent in range(0, 101, 20):
        parts += [box(LEFT + percent * SCALE, TOP - 6, 1, bottom - TOP + 6, GRID),
                  text(LEFT + percent * SCALE, bottom + 16, f"{percent} %", "middle")]
    for index, (row, figure) in enumerate(speeds):
        parts += bar(row, figure, fast[row.job], TOP + PITCH * index)
    return "\n".join([
        "<!-- SPDX-License-Identifier: GPL-2.0-only -->",
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH:.0f}" height="{bottom + BOTTOM}" '
        f'viewBox="0 0 {WIDTH:.0f} {bottom + BOTTOM}" font-family="sans-serif">',
        *parts, "</svg>", ""])

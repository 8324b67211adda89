# SPDX-License-Identifier: GPL-2.0-only
"""Draw each speed as a share of its floor's, in SVG."""
from html import escape
from typing import Iterator

from rows import SPEED, Figure, Row
from tables import Result

LEFT, SCALE, RIGHT, TOP, BOTTOM = 300, 4.8, 70, 74, 34
BAR, KERNEL_BAR, GAP = 15, 7, 8
WIDTH = LEFT + 100 * SCALE + RIGHT
OURS, MISSED, KERNEL, INK, GRID = "#2b6cb0", "#c53030", "#a0aec0", "#1a202c", "#e2e8f0"


def text(x: float, y: float, words: str, anchor: str = "start", size: int = 12) -> str:
    return (f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" font-size="{size}" '
            f'fill="{INK}">{escape(words)}</text>')


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return (f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" '
            f'fill="{colour}"/>')


def height_of(figure: Figure) -> int:
    return BAR + GAP + (KERNEL_BAR if figure.kernel_time else 0)


def bar(row: Row, figure: Figure, y: float) -> Iterator[str]:
    def share(time: float) -> float:
        return 100 * (figure.floor or 0) / time

    assert figure.time
    yield text(LEFT - 8, y + BAR - 3, row.title, "end")
    yield box(LEFT, y, share(figure.time) * SCALE, BAR, OURS if figure.met else MISSED)
    yield text(WIDTH - 12, y + BAR - 3, f"{share(figure.time):.1f} %", "end")
    if figure.kernel_time:
        yield box(LEFT, y + BAR, share(figure.kernel_time) * SCALE, KERNEL_BAR, KERNEL)
    if figure.target_time:
        yield box(LEFT + share(figure.target_time) * SCALE - 1, y - 2, 2, BAR + 4, INK)


def legend(any_missed: bool) -> Iterator[str]:
    entries = [("these drivers", OURS, 14), ("cfi_cmdset_0002", KERNEL, 14), ("target", INK, 2)]
    if any_missed:
        entries.append(("target missed", MISSED, 14))
    x = LEFT
    for words, colour, width in entries:
        yield box(x, 42, width, 14, colour)
        yield text(x + width + 6, 53, words)
        x += width + 7 * len(words) + 24


def plot(results: list[Result]) -> str:
    speeds = [result for result in results if result[0].section == SPEED]
    bottom = TOP + sum(height_of(figure) for _, figure in speeds)
    parts = [box(0, 0, WIDTH, bottom + BOTTOM, "#ffffff"),
             text(WIDTH / 2, 26, "Speed as a share of the datasheet's limit, on simulated chips",
                  "middle", 15),
             *legend(not all(figure.met for _, figure in speeds))]
    for percent in range(0, 101, 20):
        parts += [box(LEFT + percent * SCALE, TOP - 6, 1, bottom - TOP + 6, GRID),
                  text(LEFT + percent * SCALE, bottom + 16, f"{percent} %", "middle")]
    y = TOP
    for row, figure in speeds:
        parts += bar(row, figure, y)
        y += height_of(figure)
    return "\n".join([
        "<!-- SPDX-License-Identifier: GPL-2.0-only -->",
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH:.0f}" height="{bottom + BOTTOM}" '
        f'viewBox="0 0 {WIDTH:.0f} {bottom + BOTTOM}" font-family="sans-serif">',
        *parts, "</svg>", ""])

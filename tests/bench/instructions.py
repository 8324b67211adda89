#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Count the instructions a byte that the AND driver takes to check a clean page."""
import argparse
import sys
import tempfile
from pathlib import Path
from typing import Iterable

sys.dont_write_bytecode = True
HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent))

from runner.cpus import CPUS, build  # noqa: E402
from runner.host import SRC, Error, run  # noqa: E402


def counts_between_marks(log: Iterable[str]) -> list[int]:
    """QEMU lists a block's instructions before its first run, and has a Trace line for each run."""
    sizes: dict[str, int] = {}
    marks: list[int] = []
    listed = total = 0
    for line in log:
        if line.startswith(" ---- "):
            listed += 1
        elif line.startswith("Trace "):
            block = line.split()[2]
            if listed:
                sizes[block], listed = listed, 0
            if line.endswith(" count_mark\n"):
                marks.append(total)
            else:
                total += sizes[block]
    return [end - start for start, end in zip(marks[::2], marks[1::2])]


def measure(name: str, tree: Path) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as scratch:
        log = Path(scratch, "log")
        qemu, *rest = build(CPUS[name], HERE / "instructions.c", Path(scratch), tree)
        pages = [line.split() for line in
                 run(qemu, "-d", "op,exec,nochain", "-D", log, *rest).splitlines()]
        with log.open() as lines:
            counts = counts_between_marks(lines)
    if len(counts) != len(pages):
        raise Error(f"QEMU's log shows {len(counts)} checks on {name}, not {len(pages)}")
    return {f"{size} bytes{', odd address' * int(offset)}": count / int(size)
            for (size, offset), count in zip(pages, counts)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cpus", nargs="*", metavar="CPU", help=f"any of {' '.join(CPUS)}")
    parser.add_argument("--tree", type=Path, default=SRC, help="measure another checkout's code")
    args = parser.parse_args()
    if unknown := set(args.cpus) - set(CPUS):
        parser.error(f"there is no CPU {min(unknown)}; choose from: {' '.join(CPUS)}")

    for index, name in enumerate(args.cpus or CPUS):
        figures = measure(name, args.tree.resolve())
        if not index:
            print("CPU      ", *figures, sep="  ")
        print(f"{name:9}", *(f"{figure:{len(title)}.2f}" for title, figure in figures.items()),
              sep="  ", flush=True)


if __name__ == "__main__":
    try:
        main()
    except Error as error:
        sys.exit(str(error))

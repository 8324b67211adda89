# SPDX-License-Identifier: GPL-2.0-only
"""Apply overlays to a guest's device tree, as a boot loader would."""
from pathlib import Path

from ..host import cached, digest, require, run


def with_overlays(tree: Path, overlays: list[Path]) -> Path:
    """Return the tree with these sources applied, in order."""
    def fill(path: Path) -> None:
        require("device-tree-compiler")
        for number, source in enumerate(overlays):
            run("dtc", "-q@", "-o", path / f"{number}.dtbo", source)
        run("fdtoverlay", "-i", tree, "-o", path / "board.dtb", *sorted(path.glob("*.dtbo")))

    included = [file for source in overlays for file in sorted(source.parent.glob("*.dtsi"))]
    key = digest([file.read_bytes() for file in [tree, *overlays, *included]])
    return cached(f"device-trees/{key}", key, fill) / "board.dtb"

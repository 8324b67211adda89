# SPDX-License-Identifier: GPL-2.0-only
"""Modules of the stock guest's kernel, rebuilt with other options or with our patches."""
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from .guests import GUESTS
from .host import SRC, cached, digest, require, run, say, unpack_source
from .modules import QUICK, jobs


@dataclass
class Build:
    module: str
    options: dict[str, bool] = field(default_factory=dict)
    patched: bool = False


DIRECTORIES = {"jffs2": "fs/jffs2", "ubi": "drivers/mtd/ubi"}
BUILDS = {
    "jffs2-patched": Build("jffs2", patched=True),
    "jffs2-no-summary": Build("jffs2", {"CONFIG_JFFS2_SUMMARY": False}),
    "ubi-fastmap": Build("ubi", {"CONFIG_MTD_UBI_FASTMAP": True}),
}


def options_header(options: dict[str, bool]) -> str:
    """The options change only private structures. So the exported functions keep their
    checksums, and the stock modules that use them still load."""
    lines = [f"#define {name} 1" if on else f"#undef {name}" for name, on in options.items()]
    return "\n".join(["#ifndef __GENKSYMS__", *lines, "#endif", ""])


def module(name: str) -> Path:
    """Return the module's file, building it the first time."""
    build, guest = BUILDS[name], GUESTS["stock"]
    patches = sorted(SRC.glob(f"patches/*-{build.module}-*.patch")) if build.patched else []
    key = (guest.release(), build, [patch.read_bytes() for patch in patches])

    def fill(path: Path) -> None:
        require("patch", *guest.packages)
        source = cached("rebuilt/source", (guest.release(), DIRECTORIES),
                        lambda into: unpack_source("6.1", into, *DIRECTORIES.values()))
        say(f"building {name}")
        with tempfile.TemporaryDirectory(dir=path) as scratch:
            tree = Path(scratch, DIRECTORIES[build.module])
            shutil.copytree(source / DIRECTORIES[build.module], tree)
            for patch in patches:
                run("patch", "-p1", "--fuzz=0", "-i", patch, cwd=scratch)
            (tree / "options.h").write_text(options_header(build.options))
            run(*guest.kmake(), f"-j{jobs()}", f"M={tree}", QUICK[1],
                f"{QUICK[0]} -include {tree}/options.h",
                *(f"{option}={'y' if on else ''}" for option, on in build.options.items()),
                "modules")
            shutil.copy(tree / f"{build.module}.ko", path)

    return cached(f"rebuilt/{name}-{digest(key)}", key, fill) / f"{build.module}.ko"

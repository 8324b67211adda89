# SPDX-License-Identifier: GPL-2.0-only
"""Build the project's modules outside the checkout, in a tree of links to its files."""
import os
import re
import shutil
from pathlib import Path
from typing import Iterable, Sequence

from . import released
from .host import CACHE, SRC, Error, cached, digest, locked, run, say

FAMILIES = ("and", "superand", "nor")
# The kernel's build takes no space in a path, and the checkout's name may have one.
CHECKOUT = f"checkouts/{re.sub(r'[^A-Za-z0-9._-]', '_', SRC.name)}-{digest(str(SRC))}"
# Debug information takes a third of the compiler's time and no test reads it.
QUICK = ("KCFLAGS=-g0", "CONFIG_DEBUG_INFO_BTF_MODULES=")


def sources() -> list[Path]:
    files = [*SRC.glob("Kbuild*")]
    for top in ("drivers", "include", "tests"):
        files += [file for file in (SRC / top).rglob("*")
                  if file.suffix in (".c", ".h") or file.name.startswith("Kbuild")]
    return sorted(file for file in files if ".mod." not in file.name)


def link_sources(tree: Path) -> None:
    for link in list(tree.rglob("*")):
        if link.is_symlink() and not link.exists():
            link.unlink()
    for file in sources():
        link = tree / file.relative_to(SRC)
        if not link.is_symlink():
            link.parent.mkdir(parents=True, exist_ok=True)
            link.symlink_to(file)


def module_dir(need: str) -> str:
    for place in (f"tests/modules/{released.NEEDS.get(need, need)}", f"tests/{need}"):
        if (SRC / place / "Kbuild").exists():
            return place
    raise Error(f"a test needs {need}, but there is no tests/modules/{need}/Kbuild")


def selection(needs: Sequence[str]) -> list[str]:
    """Turn the words of a `needs` header into Kbuild's variables."""
    drivers = [need for need in needs if need in FAMILIES]
    others = sorted({module_dir(need) for need in needs if need not in FAMILIES})
    dirs = [f"tests/sim/{driver}" for driver in drivers] + others
    return [f"DRIVERS={' '.join(drivers)}", f"TEST_DIRS={' '.join(dirs)}"]


def build(name: str, kmake: list[str], needs: Iterable[str], into: Path,
          overrides: Sequence[str] = ()) -> None:
    """Bring the modules up to date and copy them out. A compiler warning is an error."""
    variables = [*selection(sorted(needs)), *overrides]
    tree = f"{CHECKOUT}/{name}" + (f"-{digest(*overrides)}" if overrides else "")

    def fill(path: Path) -> None:
        say(f"building modules for the {name} guest: {' '.join(sorted(needs))}")
        link_sources(path)
        try:
            output = run(*kmake, f"-j{jobs()}", f"M={path}", *variables, QUICK[1],
                         f"{QUICK[0]} -Werror", "modules")
        except Error as error:
            raise Error(str(error).replace(f"{path}/", "")) from None
        if output:
            raise Error(output)

    key = (kmake, variables, [(file, file.stat().st_mtime_ns) for file in sources()])
    with locked(f"{tree}-copy"):
        path = cached(tree, key, fill, keep=True)
        for line in (path / "modules.order").read_text().split():
            shutil.copy(CACHE / tree / Path(line).with_suffix(".ko"), into)


def jobs() -> int:
    return len(os.sched_getaffinity(0))

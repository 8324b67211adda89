# SPDX-License-Identifier: GPL-2.0-only
"""Put together a guest's files: a base that seldom changes, and this run's payload."""
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from . import cpio, modules, released, userland
from .catalog import Test
from .guests.base import CALL_ADDR, CALL_SIZE, KEEP_ADDR, KEEP_SIZE, Guest
from .host import SRC, Error, cached, digest, require, run


@dataclass
class Image:
    guest: Guest
    base: Path
    payload: Path


def guest_path(script: Path) -> str:
    if script.is_relative_to(SRC):
        return f"/src/{script.relative_to(SRC)}"
    return f"/src/other{script}"


def base(guest: Guest) -> Path:
    """Return a directory with the base as a tree, root, and packed, base.cpio."""
    programs = userland.debian_root(guest.arch)
    kernel_modules = guest.kernel_modules()
    hostcall = userland.tool(SRC / "tests/programs/hostcall.c", guest.cross)
    init = SRC / "tests/guest/init"
    layout = (f"export GUEST={guest.name} KEEP_ADDR={KEEP_ADDR:#x} KEEP_SIZE={KEEP_SIZE:#x} "
              f"CALL_ADDR={CALL_ADDR:#x} CALL_SIZE={CALL_SIZE:#x}\n")

    def fill(path: Path) -> None:
        root = path / "root"
        shutil.copytree(programs, root, symlinks=True)
        shutil.copytree(kernel_modules, root / "lib/modules")
        release = next((root / "lib/modules").iterdir())
        (release / "modules.order").touch()
        run("depmod", "-b", root, release.name)
        shutil.copy(hostcall, root / "bin")
        shutil.copy(init, root)
        (root / "etc/layout").write_text(layout)
        (path / "base.cpio").write_bytes(cpio.pack(root))

    key = digest(programs.stat().st_mtime, kernel_modules.stat().st_mtime, hostcall,
                 init.read_bytes(), layout)
    return cached(f"bases/{guest.name}-{key}", key, fill)


def add_modules(root: Path, guest: Guest, needs: set[str], mtd_tests: bool,
                overrides: Sequence[str]) -> None:
    release = next((root / "lib/modules").iterdir())
    (release / "extra").mkdir()
    if needs:
        modules.build(guest.builds_as, guest.kmake(), needs, release / "extra", overrides)
    for module in guest.mtd_tests() if mtd_tests else []:
        shutil.copy(module, release / "kernel")
    run("depmod", "-b", root, release.name)


def add_files(root: Path, tests: list[Test]) -> None:
    files = {*SRC.glob("tests/guest/**/*")}
    for test in tests:
        files |= {test.script, *test.script.parent.glob("lib.sh")}
        for pattern in test.words("files"):
            if not (found := list(SRC.glob(pattern))):
                raise Error(f"{test.script}: no file matches '{pattern}'")
            files |= {*found, *(file for top in found for file in top.rglob("*"))}
    for file in filter(Path.is_file, files):
        copy = root / guest_path(file)[1:]
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, copy)


def build(root: Path, guest: Guest, tests: list[Test], needs: set[str], settings: list[str],
          mtd_tests: bool, overrides: Sequence[str] = ()) -> Image:
    require(*guest.packages)
    common = base(guest)
    # depmod has to see the base's modules beside ours.
    shutil.copytree(common / "root/lib/modules", root / "lib/modules")
    in_base = set(root.rglob("*.ko"))
    for name in ("bin", "etc"):
        (root / name).mkdir()
    for source in sorted([*SRC.glob("tests/programs/*.c"), *SRC.glob(released.PROGRAMS)]):
        if source.stem != "hostcall":
            shutil.copy(userland.tool(source, guest.cross), root / "bin")
    add_modules(root, guest, needs, mtd_tests, overrides)
    add_files(root, tests)
    (root / "etc/settings").write_text("".join(f"export {shlex.quote(s)}\n" for s in settings))
    payload = root.with_suffix(".cpio")
    payload.write_bytes(cpio.pack(root, skip=in_base))
    return Image(guest, common / "base.cpio", payload)

# SPDX-License-Identifier: GPL-2.0-only
"""Put together a guest's root file system."""
import shlex
import shutil
from pathlib import Path

from . import cpio, modules, userland
from .catalog import Test
from .guests import CALL_ADDR, CALL_SIZE, KEEP_ADDR, KEEP_SIZE, Guest
from .host import SRC, Error, require, run


def guest_path(script: Path) -> str:
    if script.is_relative_to(SRC):
        return f"/src/{script.relative_to(SRC)}"
    return f"/src/other{script}"


def add_modules(root: Path, guest: Guest, needs: set[str], mtd_tests: bool) -> None:
    shutil.copytree(guest.kernel_modules(), root / "lib/modules")
    release = next((root / "lib/modules").iterdir())
    (release / "extra").mkdir()
    (release / "modules.order").touch()
    if needs:
        modules.build(guest.name, guest.kmake(), needs, release / "extra")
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
    (root / "init").symlink_to("src/tests/guest/init")


def build(root: Path, guest: Guest, tests: list[Test], needs: set[str], settings: list[str],
          mtd_tests: bool) -> bytes:
    """Return the initramfs that all of this run's boots of a guest share."""
    require(*guest.packages)
    shutil.copytree(userland.debian_root(guest.arch), root, symlinks=True)
    for source in sorted(SRC.glob("tests/tools/*.c")):
        shutil.copy(userland.tool(source, guest.cross), root / "bin")
    add_modules(root, guest, needs, mtd_tests)
    add_files(root, tests)
    settings = [f"GUEST={guest.name}", f"KEEP_ADDR={KEEP_ADDR:#x}", f"KEEP_SIZE={KEEP_SIZE:#x}",
                f"CALL_ADDR={CALL_ADDR:#x}", f"CALL_SIZE={CALL_SIZE:#x}", *settings]
    (root / "etc/settings").write_text("".join(f"export {shlex.quote(s)}\n" for s in settings))
    return cpio.pack(root)

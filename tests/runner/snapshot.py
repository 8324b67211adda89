# SPDX-License-Identifier: GPL-2.0-only
"""Boot each guest once, save it, and start every later run from there."""
import shlex
import shutil
from pathlib import Path

from . import machine
from .host import CACHE, Error, cached, digest, locked, say
from .image import Image
from .machine import Hang, Machine, Memory
from .verdict import TROUBLE

BOOT_SECONDS = 90
SNAPSHOTS_KEPT = 12


def wait_for_boot(booting: Machine) -> None:
    lines = []
    try:
        while (line := booting.read_line(BOOT_SECONDS)) is not None:
            lines.append(line)
            if line.endswith("@@booted") and not any(map(TROUBLE.search, lines)):
                return
    except Hang:
        pass
    raise Error("the guest did not boot cleanly:\n" + "\n".join(lines[-80:]))


def take(argv: list[str], path: Path) -> None:
    memory = Memory()
    booting = Machine(argv, memory)
    try:
        wait_for_boot(booting)
        booting.migrate("migrate", f"cat >{shlex.quote(str(path / 'state'))}")
        memory.save(path / "ram")
    finally:
        booting.stop()
        memory.close()


def prune() -> None:
    snapshots = sorted((CACHE / "snapshots").iterdir(), key=lambda path: -path.stat().st_mtime)
    for path in snapshots[SNAPSHOTS_KEPT:]:
        shutil.rmtree(path, ignore_errors=True)


def resume(image: Image, cmdline: str, icount: str, memory: Memory) -> Machine:
    argv = machine.command(image.guest, image.base, cmdline, icount)
    qemu = Path(shutil.which(argv[0]) or argv[0])
    key = digest(argv, qemu.stat().st_mtime)

    def fill(path: Path) -> None:
        say(f"booting the {image.guest.name} guest")
        with locked("prune"):
            prune()
        take(argv, path)

    path = cached(f"snapshots/{image.guest.name}-{key}", key, fill)
    path.touch()
    memory.load(path / "ram")
    resumed = Machine([*argv, "-incoming", "defer"], memory)
    resumed.migrate("migrate-incoming", f"cat {shlex.quote(str(path / 'state'))}")
    resumed.ask("cont")
    return resumed

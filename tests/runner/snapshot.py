# SPDX-License-Identifier: GPL-2.0-only
"""Boot each guest once, save it, and start every later run from there."""
import os
import re
import shlex
import shutil
from pathlib import Path

from . import machine
from .catalog import Test
from .host import CACHE, Error, cached, digest, locked, say
from .image import Image
from .machine import Hang, Machine, Memory
from .verdict import TROUBLE

BOOT_SECONDS = 90
SNAPSHOTS_KEPT = 24
X86_KERNEL_MAP = 0xffffffff80000000
X86_PAUSE, X86_NOP = b"\xf3\x90", b"\x66\x90"
DELAY_LOOP_BYTES = 128


def wait_for_boot(booting: Machine) -> str:
    """Return the line that says so."""
    lines = []
    try:
        while (line := booting.read_line(BOOT_SECONDS)) is not None:
            lines.append(line)
            if "@@booted" in line and not any(map(TROUBLE.search, lines)):
                return line
    except Hang:
        pass
    raise Error("the guest did not boot cleanly:\n" + "\n".join(lines[-80:]))


def remove_pause(memory: Memory, address: int) -> None:
    """PAUSE only hints that udelay() is spinning, but QEMU leaves its fast path for each."""
    code = os.pread(memory.fd, DELAY_LOOP_BYTES, address)
    if code.count(X86_PAUSE) == 1:
        os.pwrite(memory.fd, code.replace(X86_PAUSE, X86_NOP), address)


def take(argv: list[str], ram_size: int, path: Path) -> None:
    memory = Memory(ram_size)
    booting = Machine(argv, memory)
    try:
        booted = wait_for_boot(booting)
        booting.migrate("migrate", f"cat >{shlex.quote(str(path / 'state'))}")
        if loop := re.search(r"([0-9a-f]{16}) t delay_tsc", booted):
            remove_pause(memory, int(loop[1], 16) - X86_KERNEL_MAP)
        memory.save(path / "ram")
    finally:
        booting.stop()
        memory.close()


def prune() -> None:
    snapshots = sorted((CACHE / "snapshots").iterdir(), key=lambda path: -path.stat().st_mtime)
    for path in snapshots[SNAPSHOTS_KEPT:]:
        shutil.rmtree(path, ignore_errors=True)


def resume(image: Image, test: Test, memory: Memory) -> Machine:
    argv = machine.command(image.guest, image.base, test.header["cmdline"], test.header["icount"])
    if test.overlays:
        argv += image.guest.overlay_options(test.overlays)
    qemu = Path(shutil.which(argv[0]) or argv[0])
    key = digest(argv, qemu.stat().st_mtime)

    def fill(path: Path) -> None:
        say(f"booting the {image.guest.name} guest")
        with locked("prune"):
            prune()
        take(argv, memory.size, path)

    path = cached(f"snapshots/{image.guest.name}-{key}", key, fill)
    path.touch()
    memory.load(path / "ram")
    resumed = Machine([*argv, "-incoming", "defer"], memory)
    resumed.migrate("migrate-incoming", f"cat {shlex.quote(str(path / 'state'))}")
    resumed.ask("cont")
    return resumed

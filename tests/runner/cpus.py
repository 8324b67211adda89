# SPDX-License-Identifier: GPL-2.0-only
"""The AND format's code in a program, compiled as each CPU's kernel would and run by qemu-user."""
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from . import suites
from .host import SRC, cached, require, run, say

# Those of Linux 6.12's options that change the code, here and for each CPU.
KERNEL_FLAGS = ("-std=gnu11 -O2 -funsigned-char -fno-common -fno-PIE -fno-strict-aliasing "
                "-fno-delete-null-pointer-checks -fno-allow-store-data-races -fno-strict-overflow "
                "-fno-stack-protector -fomit-frame-pointer -fconserve-stack "
                "-ftrivial-auto-var-init=zero").split()


@dataclass(frozen=True)
class Cpu:
    target: str
    packages: str
    flags: str
    qemu: str
    from_stable: bool = False

    def compiler(self) -> list[str]:
        if self.from_stable:
            root = stable_root(self.target, self.packages.split())
            return [f"{root}/usr/bin/{self.target}-gcc", f"--sysroot={root}", f"-B{root}/usr/bin/"]
        require(*self.packages.split())
        return [f"{self.target}-gcc"]


MIPS32 = "-march=mips32r2 -DCONFIG_CPU_MIPS32_R2 -fno-pic -mlong-calls -ffreestanding"
CPUS = {
    "mips32": Cpu("mipsel-linux-gnu", "gcc-mipsel-linux-gnu libc6-dev-mipsel-cross", MIPS32,
                  "qemu-mipsel -cpu 24Kf"),
    "mips32-be": Cpu("mips-linux-gnu", "gcc-mips-linux-gnu libc6-dev-mips-cross", MIPS32,
                     "qemu-mips -cpu 24Kf"),
    "armv5": Cpu("arm-linux-gnueabi", "gcc-arm-linux-gnueabi libc6-dev-armel-cross",
                 "-marm -march=armv5te -mtune=arm9tdmi -fno-ipa-sra", "qemu-arm -cpu arm926"),
    # Debian 12's compiler makes wrong code; see Documentation/installing.md.
    "sh4": Cpu("sh4-linux-gnu", "gcc-sh4-linux-gnu libc6-dev-sh4-cross", "-m4 -ffreestanding",
               "qemu-sh4", from_stable=True),
    "x86-64": Cpu("x86_64-linux-gnu", "gcc libc6-dev", "-mno-sse -mno-red-zone", "qemu-x86_64"),
}


def stable_root(target: str, packages: list[str]) -> Path:
    """Return a directory with these packages of Debian's stable suite, ready to run."""
    def fill(path: Path) -> None:
        require("dpkg", "debian-archive-keyring")
        say(f"downloading {packages[0]} from Debian's stable suite")
        with tempfile.TemporaryDirectory() as scratch:
            debs = Path(scratch, "debs")
            suites.Archive(Path(scratch)).download("stable", packages, debs)
            for package in debs.glob("*.deb"):
                run("dpkg-deb", "-x", package, path)
        suites.make_runnable(path)

    return cached(f"compilers/{target}", packages, fill)


def build(cpu: Cpu, main: Path, into: Path, tree: Path = SRC,
          suspect: Sequence[str] = ()) -> list[str]:
    """Link a C file with the sector code of a tree. Return the command that runs the result.

    A suspect compiler, if there is one, compiles the sector code and nothing else.
    """
    require("qemu-user")
    compat, code = tree / "tools/compat", tree / "drivers/mtd/and/format"
    sources = [code / f"{name}.c" for name in ("ecc", "bch", "part")]
    flags = [*KERNEL_FLAGS, *cpu.flags.split(), "-Wall", "-Werror", "-D_GNU_SOURCE",
             "-DAND_OWN_BCH", f"-I{compat}", f"-I{code}"]
    compiler = cpu.compiler()
    run(*(suspect or compiler), *flags, "-c", *sources, cwd=into)
    run(*compiler, *flags, "-static", "-Wl,--wrap=calloc", "-o", main.stem, main,
        SRC / "tests/host/ecc/kmalloc.c", compat / "crc32.c",
        *(f"{source.stem}.o" for source in sources), cwd=into)
    return [*cpu.qemu.split(), str(into / main.stem)]

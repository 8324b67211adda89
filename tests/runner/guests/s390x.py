# SPDX-License-Identifier: GPL-2.0-only
"""The big-endian guest."""
import shutil
from pathlib import Path

from ..host import SRC, cached, replace_in, run, say
from ..modules import jobs
from .base import KEEP_ADDR, MIB
from .built import Built

RETRANSLATE = SRC / "tests/kernel/retranslate"


class S390x(Built):
    """Linux 6.12 on the one big-endian CPU for which Debian 12 has programs.

    It has no device tree and no power management, and its readw() reaches only PCI devices.
    """
    name = "s390x"
    arch = "s390x"
    cross = "s390x-linux-gnu-"
    packages = ("build-essential", "libc6-dev", "gcc-s390x-linux-gnu", "libc6-dev-s390x-cross",
                "bc", "bison", "flex", "kmod", "qemu-system-misc")
    cmdline = f"console=ttysclp0 mem={KEEP_ADDR // MIB}M"
    slow = True
    kernel_arch = "s390"
    target = "bzImage"
    build_tree = "s390x-build"
    build_minutes = 4

    def little_endian_jffs2(self) -> Path:
        """JFFS2 has the CPU's byte order unless its source is told otherwise."""
        def fill(path: Path) -> None:
            say("building a little-endian JFFS2")
            shutil.copytree(self.source() / "fs/jffs2", path, dirs_exist_ok=True)
            replace_in(path / "nodelist.h", "#define JFFS2_NATIVE_", "#define JFFS2_LITTLE_")
            replace_in(path / "Makefile", "jffs2", "jffs2le")
            # A mount must go on loading the usual one.
            replace_in(path / "super.c", 'MODULE_ALIAS_FS("jffs2");', "")
            run(*self.kmake(), f"-j{jobs()}", f"M={path}", "modules")

        return cached("s390x-jffs2le", self.options(), fill) / "jffs2le.ko"

    def retranslate(self) -> Path:
        def fill(path: Path) -> None:
            shutil.copytree(RETRANSLATE, path, dirs_exist_ok=True)
            run(*self.kmake(), f"M={path}", "modules")

        return cached("s390x-retranslate", self.image_key(), fill) / "retranslate.ko"

    def modules(self) -> list[Path]:
        return [*super().modules(), self.little_endian_jffs2(), self.retranslate()]

    def image_key(self) -> object:
        return self.options(), (RETRANSLATE / "retranslate.c").read_bytes()

    def qemu(self) -> list[str]:
        return ["qemu-system-s390x", "-M", "s390-ccw-virtio", "-device",
                "sclpconsole,chardev=console", "-kernel", str(self.image() / self.target)]

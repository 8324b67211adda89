# SPDX-License-Identifier: GPL-2.0-only
"""The guest on which a loose chip is read."""
import shutil
import tempfile
from pathlib import Path

from ..host import cached, deb, digest, require, run, say
from .base import KEEP_ADDR, MIB
from .overlays import with_overlays
from .stock import Stock

BOARD = "bcm2837-rpi-3-b.dtb"


class Pi(Stock):
    """Debian 12's Linux 6.12 and its device tree, on a Raspberry Pi 3.

    QEMU's GPIO block has no inputs, so no chip can answer on the header.
    """
    name = "pi"
    arch = "arm64"
    flavour = "6.12-arm64"
    cross = "aarch64-linux-gnu-"
    packages = ("build-essential", "libc6-dev", "gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross",
                "device-tree-compiler", "dpkg", "kmod", "qemu-system-arm")
    # The board has four CPUs, which run in real time, and a busy host makes them wait.
    cmdline = (f"console=ttyAMA0 mem={KEEP_ADDR // MIB}M nokaslr mitigations=off cryptomgr.notests "
               "init_on_alloc=0 audit=0 lsm=capability nowatchdog "
               "rcupdate.rcu_cpu_stall_suppress=1")
    prompt_cmdline = ""
    slow = True
    virtual_time = False
    ram_size = 1024 * MIB
    MODULES = ("mtd ofpart ubi ubifs jffs2 bch deflate lzo zstd crc32c_generic "
               "i2c-bcm2835 spi-bcm2835").split()

    def kdir(self) -> Path:
        version = self.release().removesuffix("-arm64")
        common = f"linux-headers-{version}-common"

        def fill(path: Path) -> None:
            require(*self.packages)
            for package in (deb(f"linux-headers-{self.release()}", self.arch),
                            deb(common, self.arch), deb(f"linux-kbuild-{version}")):
                run("dpkg-deb", "-x", package, path)
            (path / self.headers() / "Makefile").write_text(
                f"include {path}/usr/src/{common}/Makefile\n")

        return cached("pi-headers", version, fill) / self.headers()

    def image(self) -> Path:
        release = self.release()

        def fill(path: Path) -> None:
            require(*self.packages)
            package = deb(f"linux-image-{release}", self.arch)
            say(f"unpacking Linux {release}")
            with tempfile.TemporaryDirectory() as scratch:
                unpacked = Path(scratch)
                run("dpkg-deb", "-x", package, unpacked)
                shutil.copy(unpacked / f"boot/vmlinuz-{release}", path / "Image")
                shutil.copy(next(unpacked.rglob(BOARD)), path)
                self.pick_modules(next(unpacked.glob(f"**/lib/modules/{release}")),
                                  path / "modules" / release)
            # QEMU has the console on this UART.
            run("fdtput", "-r", path / BOARD, "/soc/serial@7e201000/bluetooth")

        return cached(f"pi-kernel-{digest(self.MODULES)}", release, fill)

    def mtd_tests(self) -> list[Path]:
        return []

    def overlay_options(self, overlays: list[Path]) -> list[str]:
        return ["-dtb", str(with_overlays(self.image() / BOARD, overlays))]

    def qemu(self) -> list[str]:
        return ["qemu-system-aarch64", "-M", "raspi3b", "-serial", "chardev:console",
                "-kernel", str(self.image() / "Image"), "-dtb", str(self.image() / BOARD)]

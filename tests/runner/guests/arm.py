# SPDX-License-Identifier: GPL-2.0-only
"""The guest for device trees and the kernel's debug checks."""
import re
import shutil
import struct
import zlib
from pathlib import Path

from ..host import SRC, cached, digest, require, run, say, unpack_source
from .base import KEEP_ADDR, MIB, Guest


class Arm(Guest):
    """Linux 6.12 with a device tree and the debug checks, on a Zynq board."""
    name = "arm"
    arch = "armhf"
    cross = "arm-linux-gnueabihf-"
    packages = ("build-essential", "libc6-dev", "gcc-arm-linux-gnueabihf", "libc6-dev-armhf-cross",
                "bc", "bison", "flex", "kmod", "qemu-system-arm")
    cmdline = f"console=ttyPS0 mem={KEEP_ADDR // MIB}M maxcpus=1 kasan_multi_shot"
    # With QEMU's single core the kernel warns, wrongly, that it will fail to boot.
    prompt_cmdline = "loglevel=2"
    CONFIG = SRC / "tests/kernel/arm.config"

    def source(self) -> Path:
        return cached("linux-6.12", 1, lambda path: unpack_source("6.12", path))

    def options(self) -> list[str]:
        return re.findall(r"^(?:# )?CONFIG_.*", self.CONFIG.read_text(), re.M)

    def kdir(self) -> Path:
        def fill(path: Path) -> None:
            require(*self.packages)
            say("building the ARM guest's kernel, once: about 10 minutes on two cores")
            run(SRC / "tests/kernel/build-arm.sh", path.parent, self.CONFIG)

        self.source()
        return cached("linux-6.12/build", self.options(), fill, keep=True)

    def kmake(self) -> list[str]:
        return [*super().kmake(), "ARCH=arm", f"CROSS_COMPILE={self.cross}"]

    def image(self) -> Path:
        def fill(path: Path) -> None:
            kdir = self.kdir()
            (path / "uImage").write_bytes(uimage((kdir / "arch/arm/boot/Image").read_bytes()))
            into = path / "modules" / (kdir / "include/config/kernel.release").read_text().strip()
            (into / "kernel").mkdir(parents=True)
            for file in kdir.glob("modules.builtin*"):
                shutil.copy(file, into)
            for line in (kdir / "modules.order").read_text().split():
                shutil.copy((kdir / line).with_suffix(".ko"), into / "kernel")

        return cached("arm-kernel", self.options(), fill)

    def kernel_modules(self) -> Path:
        return self.image() / "modules"

    def device_tree(self) -> Path:
        files = [SRC / "tests/kernel/zynq.dts", *sorted(SRC.glob("tests/sim/*/board.dtsi"))]

        def fill(path: Path) -> None:
            (path / "all.dts").write_text("".join(f'#include "{file}"\n' for file in files))
            run("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
                f"-I{self.source()}/include", f"-I{self.source()}/arch/arm/boot/dts/xilinx",
                "all.dts", "board.dts", cwd=path)
            run(self.kdir() / "scripts/dtc/dtc", "-q@", "-o", "board.dtb", "board.dts", cwd=path)

        key = digest("with symbols", [file.read_bytes() for file in files])
        return cached(f"device-trees/{key}", key, fill) / "board.dtb"

    def overlay_options(self, overlays: list[Path]) -> list[str]:
        def fill(path: Path) -> None:
            require("device-tree-compiler")
            for number, source in enumerate(overlays):
                run("dtc", "-q@", "-o", path / f"{number}.dtbo", source)
            run("fdtoverlay", "-i", self.device_tree(), "-o", path / "board.dtb",
                *sorted(path.glob("*.dtbo")))

        included = [file for source in overlays for file in sorted(source.parent.glob("*.dtsi"))]
        key = digest(self.device_tree(), [file.read_bytes() for file in overlays + included])
        return ["-dtb", str(cached(f"device-trees/{key}", key, fill) / "board.dtb")]

    def qemu(self) -> list[str]:
        return ["qemu-system-arm", "-M", "xilinx-zynq-a9", "-serial", "null",
                "-serial", "chardev:console", "-kernel", str(self.image() / "uImage"),
                "-dtb", str(self.device_tree())]


def uimage(kernel: bytes) -> bytes:
    """Add U-Boot's header, with which QEMU loads an uncompressed ARM kernel where it belongs."""
    def header(crc: int) -> bytes:
        return struct.pack(">7I4B32x", 0x27051956, crc, 0, len(kernel), 0x8000, 0x8000,
                           zlib.crc32(kernel), 5, 2, 2, 0)

    return header(zlib.crc32(header(0))) + kernel

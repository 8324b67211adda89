# SPDX-License-Identifier: GPL-2.0-only
"""The guest for device trees and the kernel's debug checks."""
import struct
import zlib
from pathlib import Path

from ..host import SRC, cached, digest, run
from .base import KEEP_ADDR, MIB
from .built import Built
from .overlays import with_overlays


class Arm(Built):
    """Linux 6.12 with a device tree and the debug checks, on a Zynq board."""
    name = "arm"
    arch = "armhf"
    cross = "arm-linux-gnueabihf-"
    packages = ("build-essential", "libc6-dev", "gcc-arm-linux-gnueabihf", "libc6-dev-armhf-cross",
                "bc", "bison", "flex", "kmod", "qemu-system-arm")
    cmdline = f"console=ttyPS0 mem={KEEP_ADDR // MIB}M maxcpus=1 kasan_multi_shot"
    # With QEMU's single core the kernel warns, wrongly, that it will fail to boot.
    prompt_cmdline = "loglevel=2"
    kernel_arch = "arm"
    target = "Image"
    build_tree = "linux-6.12/build"
    build_minutes = 10

    def install_kernel(self, built: Path, into: Path) -> None:
        (into / "uImage").write_bytes(uimage(built.read_bytes()))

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
        return ["-dtb", str(with_overlays(self.device_tree(), overlays))]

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

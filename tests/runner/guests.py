# SPDX-License-Identifier: GPL-2.0-only
"""The two guests: where their kernels come from and how QEMU starts them."""
import lzma
import re
import shutil
import struct
import tempfile
import zlib
from pathlib import Path

from .host import SRC, Error, cached, deb, digest, require, run, say, unpack_source
from .modules import QUICK, jobs

MIB = 1 << 20
# Above the kernel's memory lie a part that outlives a reboot and the window for hostcall.
KEEP_ADDR, KEEP_SIZE = 512 * MIB, 64 * MIB
CALL_ADDR, CALL_SIZE = KEEP_ADDR + KEEP_SIZE, 128 * MIB
RAM_SIZE = CALL_ADDR + CALL_SIZE


class Guest:
    name: str
    arch: str
    cross = ""
    packages: tuple[str, ...]
    cmdline: str
    # What a guest that runs in real time, and shows its boot, adds to it.
    prompt_cmdline = ""

    def kdir(self) -> Path:
        """Return the tree that modules are built against."""
        raise NotImplementedError

    def kmake(self) -> list[str]:
        return ["make", "-s", "-C", str(self.kdir())]

    def kernel_modules(self) -> Path:
        """Return a directory that holds RELEASE/, with the kernel's own modules."""
        raise NotImplementedError

    def mtd_tests(self) -> list[Path]:
        """Return the kernel's MTD test modules, where kernel_modules() lacks them."""
        return []

    def qemu(self) -> list[str]:
        raise NotImplementedError

    def overlay_options(self, overlays: list[Path]) -> list[str]:
        """Return what makes QEMU boot with these applied to the device tree."""
        raise Error(f"the {self.name} guest has no device tree to apply overlays to")


class Stock(Guest):
    """Debian 12's own kernel on x86-64."""
    name = "stock"
    arch = "amd64"
    packages = ("build-essential", "gcc-12", "libc6-dev", "libelf-dev", "binutils", "dpkg", "kmod",
                "qemu-system-x86")
    # All but the first line saves time, in the boot or in each system call.
    cmdline = (f"console=ttyS0 memmap={RAM_SIZE - KEEP_ADDR}${KEEP_ADDR} reboot=t nokaslr "
               "mitigations=off tsc=reliable tsc_early_khz=1000000 no_timer_check "
               "cryptomgr.notests init_on_alloc=0 "
               "rodata=off audit=0 lsm=capability pci=off i8042.noaux i8042.nokbd 8250.nr_uarts=1")
    prompt_cmdline = "acpi=off pci=conf1 noapictimer"
    MODULES = ("mtd mtdblock mtdoops mtdram ubi ubifs jffs2 bch chipreg map_funcs cfi_probe "
               "jedec_probe cfi_cmdset_0002 cfi_util physmap nandcore vfat nls_cp437 nls_ascii "
               "nls_utf8 deflate zstd crc16 crc8 crc64 crc-ccitt crc-itu-t libcrc32c "
               "crc32c_generic").split()

    def release(self) -> str:
        depends = run("dpkg-deb", "-f", deb("linux-image-amd64"), "Depends")
        return depends.split()[0].removeprefix("linux-image-")

    def kdir(self) -> Path:
        release = self.release()
        common = f"linux-headers-{release.removesuffix('-amd64')}-common"

        def fill(path: Path) -> None:
            require(*self.packages)
            for package in (f"linux-headers-{release}", common, "linux-kbuild-6.1"):
                run("dpkg-deb", "-x", deb(package), path)
            (path / f"usr/src/linux-headers-{release}/Makefile").write_text(
                f"include {path}/usr/src/{common}/Makefile\n")

        return cached("stock-headers", release, fill) / f"usr/src/linux-headers-{release}"

    def image(self) -> Path:
        release = self.release()

        def fill(path: Path) -> None:
            package = deb(f"linux-image-{release}")
            say(f"unpacking Linux {release}")
            with tempfile.TemporaryDirectory() as scratch:
                run("dpkg-deb", "-x", package, scratch)
                # The host decompresses the kernel far faster than the guest would.
                packed = Path(scratch, f"boot/vmlinuz-{release}").read_bytes()
                start = packed.index(b"\xfd7zXZ\0\0")
                (path / "vmlinux").write_bytes(lzma.LZMADecompressor().decompress(packed[start:]))
                self.pick_modules(Path(scratch, "lib/modules", release), path / "modules" / release)

        return cached("stock-kernel", (release, self.MODULES), fill)

    def pick_modules(self, source: Path, into: Path) -> None:
        (into / "kernel").mkdir(parents=True)
        for file in source.glob("modules.builtin*"):
            shutil.copy(file, into)
        files = {file.stem: file for file in source.rglob("*.ko")}
        wanted = [name for name in self.MODULES if name in files]
        for name in wanted:
            # Without type information and a signature to check, a module loads much sooner.
            run("objcopy", "-R", ".BTF", files[name], into / "kernel" / files[name].name)
            depends = run("modinfo", "-F", "depends", files[name])
            wanted += set(re.findall(r"[\w-]+", depends)) - set(wanted)

    def kernel_modules(self) -> Path:
        return self.image() / "modules"

    def mtd_tests(self) -> list[Path]:
        source = cached("mtd-tests-source", 1,
                        lambda path: unpack_source("6.1", path, "drivers/mtd/tests"))

        def fill(path: Path) -> None:
            say("building the kernel's MTD tests")
            shutil.copytree(source / "drivers/mtd/tests", path, dirs_exist_ok=True)
            makefile = path / "Makefile"
            makefile.write_text(re.sub(r".*nandecctest.*", "", makefile.read_text()))
            run(*self.kmake(), f"-j{jobs()}", f"M={path}", "CONFIG_MTD_TESTS=m", *QUICK, "modules")

        return sorted(cached("mtd-tests", self.release(), fill).glob("*.ko"))

    def qemu(self) -> list[str]:
        return ["qemu-system-x86_64", "-M", "pc,acpi=off", "-serial", "chardev:console",
                "-kernel", str(self.image() / "vmlinux")]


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


GUESTS = {guest.name: guest for guest in (Stock(), Arm())}

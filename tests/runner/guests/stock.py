# SPDX-License-Identifier: GPL-2.0-only
"""The guest that most tests run on."""
import lzma
import re
import shutil
import tempfile
from pathlib import Path

from ..host import cached, deb, digest, require, run, say, unpack_source
from ..modules import QUICK, jobs
from .base import KEEP_ADDR, RAM_SIZE, Guest


class Stock(Guest):
    """Debian 12's own kernel on x86-64."""
    name = "stock"
    arch = "amd64"
    flavour = "amd64"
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
               "crc32c_generic mtdblock_ro nandsim redboot squashfs").split()

    def release(self) -> str:
        depends = run("dpkg-deb", "-f", deb(f"linux-image-{self.flavour}", self.arch), "Depends")
        return depends.split()[0].removeprefix("linux-image-")

    def headers(self) -> str:
        return f"usr/src/linux-headers-{self.release()}"

    def unpack_headers(self, into: Path) -> Path:
        """Return the directory of those that all flavours share."""
        release = self.release()
        common = f"linux-headers-{release.removesuffix(f'-{self.flavour}')}-common"
        require(*self.packages)
        for package in (deb(f"linux-headers-{release}", self.arch), deb(common, self.arch),
                        deb("linux-kbuild-6.1")):
            run("dpkg-deb", "-x", package, into)
        (into / self.headers() / "Makefile").write_text(
            f"include {into}/usr/src/{common}/Makefile\n")
        return into / "usr/src" / common

    def kdir(self) -> Path:
        return cached("stock-headers", self.release(), self.unpack_headers) / self.headers()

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

        # Checkouts with different lists share the cache.
        return cached(f"stock-kernel-{digest(self.MODULES)}", release, fill)

    def pick_modules(self, source: Path, into: Path) -> None:
        (into / "kernel").mkdir(parents=True)
        for file in source.glob("modules.builtin*"):
            shutil.copy(file, into)
        files = {file.name.partition(".")[0]: file for file in source.rglob("*.ko*")}
        wanted = [name for name in self.MODULES if name in files]
        for name in wanted:
            module, data = into / f"kernel/{name}.ko", files[name].read_bytes()
            module.write_bytes(lzma.decompress(data) if files[name].suffix == ".xz" else data)
            # Without type information and a signature to check, a module loads much sooner.
            run(f"{self.cross}objcopy", "-R", ".BTF", module)
            depends = run("modinfo", "-F", "depends", module)
            wanted += set(re.findall(r"[\w-]+", depends)) - set(wanted)

    def kernel_modules(self) -> Path:
        return self.image() / "modules"

    def mtd_tests_source(self) -> Path:
        return cached("mtd-tests-source", 1,
                      lambda path: unpack_source("6.1", path, "drivers/mtd/tests"))

    def mtd_tests(self) -> list[Path]:
        return self.build_mtd_tests(self.mtd_tests_source(), "mtd-tests")

    def build_mtd_tests(self, source: Path, name: str) -> list[Path]:
        def fill(path: Path) -> None:
            say("building the kernel's MTD tests")
            shutil.copytree(source / "drivers/mtd/tests", path, dirs_exist_ok=True)
            makefile = path / "Makefile"
            makefile.write_text(re.sub(r".*nandecctest.*", "", makefile.read_text()))
            run(*self.kmake(), f"-j{jobs()}", f"M={path}", "CONFIG_MTD_TESTS=m", *QUICK, "modules")

        return sorted(cached(name, self.release(), fill).glob("*.ko"))

    def qemu(self) -> list[str]:
        return ["qemu-system-x86_64", "-M", "pc,acpi=off", "-serial", "chardev:console",
                "-kernel", str(self.image() / "vmlinux")]

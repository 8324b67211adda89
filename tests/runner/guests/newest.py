# SPDX-License-Identifier: GPL-2.0-only
"""The guest that shows what the next kernels will do to the drivers."""
import re
import struct
import tempfile
import time
from functools import cache
from pathlib import Path

from .. import suites
from ..host import Error, cached, digest, require, run, say, unpack_source_package
from .stock import Stock

OPTIONS = ("MTD MTD_BLOCK MTD_OOPS MTD_UBI UBIFS_FS JFFS2_FS BCH GPIOLIB REGMAP_MMIO DEVMEM "
           "SUSPEND PM_DEBUG PVH").split()
# These make up the running kernel and its source. The other packages are for building modules.
NOT_FOR_BUILDS = ("linux-binary-", "linux-modules-", "linux-source")
# In a bzImage: setup_sects, then payload_offset and payload_length.
SETUP_HEADER = struct.Struct("<497xB86xII")


def fetch(path: Path) -> None:
    say("looking for the newest kernel in Debian's suites")
    with tempfile.TemporaryDirectory() as state:
        archive = suites.Archive(Path(state))
        version, suite = archive.newest("linux-headers-amd64")
        say(f"downloading Linux {version}, its source and its compiler")
        archive.download(suite, [f"linux-headers-amd64={version}", f"linux-source={version}"], path)
        release = release_of(path)
        archive.download(suite, [f"linux-binary-{release}", f"linux-modules-{release}"], path)
    (path / "origin").write_text(f"Linux {version} from {suite}, Debian's newest on "
                                 f"{time.strftime('%F')}")


def release_of(debs: Path) -> str:
    headers = next(debs.glob("linux-headers-[0-9]*-amd64_*.deb"))
    return headers.name.partition("_")[0].removeprefix("linux-headers-")


@cache
def downloads() -> Path:
    path = cached("newest/debs", 1, fetch)
    say(f"the newest guest has {(path / 'origin').read_text()}; remove {path.parent} to look again")
    return path


def check_options(config: Path) -> None:
    present = re.findall(r"^CONFIG_(\w+)=[ym]", config.read_text(), re.M)
    if missing := [option for option in OPTIONS if option not in present]:
        raise Error(f"Debian's newest kernel lacks {' '.join(missing)}; see {config}")


def decompress(image: Path, into: Path) -> None:
    """Take the kernel out of a bzImage. The host does it far faster than the guest would."""
    data = image.read_bytes()
    setup_sectors, offset, length = SETUP_HEADER.unpack_from(data)
    start = (setup_sectors + 1) * 512 + offset
    packed = image.with_name("payload")
    packed.write_bytes(data[start:start + length - 4])  # it ends with the unpacked size
    run("zstd", "-qd", packed, "-o", into)  # it takes xz and gzip too


class Newest(Stock):
    """The newest x86-64 kernel in any of Debian's suites, with the compiler that built it."""
    name = "newest"
    slow = True
    packages = (*Stock.packages, "debian-archive-keyring", "zstd")

    def release(self) -> str:
        return release_of(downloads())

    def build_root(self) -> Path:
        def fill(path: Path) -> None:
            require(*self.packages)
            for package in downloads().glob("*.deb"):
                if not package.name.startswith(NOT_FOR_BUILDS):
                    run("dpkg-deb", "-x", package, path)
            suites.make_runnable(path)
            headers = path / f"usr/src/linux-headers-{self.release()}"
            check_options(headers / ".config")
            makefile = headers / "Makefile"
            makefile.write_text(makefile.read_text().replace("/usr/src/", f"{path}/usr/src/"))
            with (headers / ".kernelvariables").open("a") as variables:
                variables.write(f"override CROSS_COMPILE = {path}/usr/bin/x86_64-linux-gnu-\n"
                                f"CC += -B{path}/usr/bin/\n"
                                "override PAHOLE_VERSION = $(CONFIG_PAHOLE_VERSION)\n")

        return cached("newest/root", self.release(), fill)

    def kdir(self) -> Path:
        return self.build_root() / f"usr/src/linux-headers-{self.release()}"

    def image(self) -> Path:
        release = self.release()

        def fill(path: Path) -> None:
            require(*self.packages)
            say(f"unpacking Linux {release}")
            with tempfile.TemporaryDirectory() as scratch:
                for package in downloads().glob(f"linux-[bm]*-{release}_*.deb"):
                    run("dpkg-deb", "-x", package, scratch)
                unpacked = Path(scratch, "usr/lib/modules", release)
                decompress(unpacked / "vmlinuz", path / "vmlinux")
                self.pick_modules(unpacked, path / "modules" / release)

        return cached(f"newest/kernel-{digest(self.MODULES)}", (release, self.MODULES), fill)

    def mtd_tests(self) -> list[Path]:
        package = next(downloads().glob("linux-source-*.deb"))
        source = cached("newest/mtd-tests-source", package,
                        lambda path: unpack_source_package(package, path, "drivers/mtd/tests"))
        return self.build_mtd_tests(source, "newest/mtd-tests")

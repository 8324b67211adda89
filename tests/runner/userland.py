# SPDX-License-Identifier: GPL-2.0-only
"""The guests' programs: Debian's busybox, mtd-utils and dosfstools, and tests/programs."""
import re
import shutil
import tempfile
from pathlib import Path

from .host import SRC, cached, deb, digest, require, run, say

PROGRAMS = ("busybox-static", "mtd-utils", "dosfstools")
LIBRARIES = ("libc6", "libgcc-s1", "libiniparser1", "liblzo2-2", "libpcre2-8-0", "libselinux1",
             "libssl3", "libuuid1", "libzstd1", "zlib1g")
MORE_LIBRARIES = {"mipsel": ("libatomic1",)}
UNUSED = re.compile(r"doc|fectest|ftl_|nftl|rfd|recv_|serve_|mount\.|dosfs|mkdosfs|fatlabel")
LOADERS = {"amd64": "lib64/ld-linux-x86-64.so.2", "armhf": "lib/ld-linux-armhf.so.3",
           "arm64": "lib/ld-linux-aarch64.so.1", "mipsel": "lib/ld.so.1", "s390x": "lib/ld64.so.1"}


def libraries(arch: str) -> tuple[str, ...]:
    return (*LIBRARIES, *MORE_LIBRARIES.get(arch, ()))


def copy_with_libraries(file: Path, into: Path, unpacked: Path, lib: Path) -> None:
    shutil.copy(file, into)
    for name in re.findall(r"NEEDED.*\[(.*)\]", run("readelf", "-d", file)):
        if not (lib / name).exists():
            copy_with_libraries(next(unpacked.glob(f"**/*-linux-*/{name}")), lib, unpacked, lib)


def debian_root(arch: str) -> Path:
    """Return a root directory with Debian's programs in /bin."""
    def fill(path: Path) -> None:
        require("dpkg", "binutils")
        root = path / "root"
        for name in ("bin", "lib", "proc", "sys", "tmp", "mnt", "etc", "run"):
            (root / name).mkdir(parents=True)
        for name, target in (("sbin", "bin"), ("lib64", "lib"), ("bin/sh", "busybox")):
            (root / name).symlink_to(target)
        with tempfile.TemporaryDirectory() as scratch:
            unpacked = Path(scratch)
            for package in PROGRAMS:
                run("dpkg-deb", "-x", deb(package, arch), unpacked)
            programs = [file for file in unpacked.glob("**/*bin/*") if not UNUSED.match(file.name)]
            for package in libraries(arch):
                run("dpkg-deb", "-x", deb(package, arch), unpacked)
            for file in programs:
                if file.is_symlink():
                    shutil.copy(file, root / "bin", follow_symlinks=False)
                elif file.read_bytes().startswith(b"\x7fELF"):
                    copy_with_libraries(file, root / "bin", unpacked, root / "lib")
        assert (root / LOADERS[arch]).exists()

    return cached(f"userland-{arch}", (PROGRAMS, libraries(arch), UNUSED), fill) / "root"


def tool(source: Path, cross: str) -> Path:
    """Return one of tests/programs as a static program. Checkouts share the result."""
    shared = SRC / "tests/programs"
    headers = [header.read_bytes()
               for header in sorted({*shared.glob("*.h"), *source.parent.glob("*.h")})]
    key = digest(cross, source.read_bytes(), headers)

    def fill(path: Path) -> None:
        say(f"building {source.relative_to(SRC)}")
        run(f"{cross}gcc", "-static", "-s", "-O2", "-Wall", "-Wextra", "-Werror", "-pthread",
            "-D_FILE_OFFSET_BITS=64", f"-I{shared}", "-o", path / source.stem, source, "-lm")

    return cached(f"tools/{source.stem}-{key}", key, fill) / source.stem

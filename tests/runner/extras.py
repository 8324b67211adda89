# SPDX-License-Identifier: GPL-2.0-only
"""Programs that few tests use. A guest fetches them when asked, so that no boot pays for them."""
import shutil
import tempfile
from pathlib import Path

from . import upstream, userland
from .guests.base import Guest
from .host import SRC, cached, deb, digest, require, run, say, upstream_source
from .modules import jobs

U_BOOT = ("libubootenv-tool", "libubootenv0.1")
OURS = ("flash-reader", "hitachi-and-image")
# The packages of each program and its libraries. Debian's busybox lacks flash_eraseall.
PROGRAMS = {
    "fw_printenv": U_BOOT,
    "fw_setenv": U_BOOT,
    "flashrom": ("flashrom", "libftdi1-2", "libjaylink0", "libpci3", "libudev1", "libusb-1.0-0"),
    "capsh": ("libcap2-bin", "libcap2"),
    "flash_eraseall": (),
    **dict.fromkeys((*OURS, *upstream.SUITE_OF), ()),
}
AT_THE_PROMPT = (*OURS, "fw_printenv", "fw_setenv", "flashrom")


def unpack_program(name: str, guest: Guest, scratch: Path, root: Path) -> None:
    for package in (*PROGRAMS[name], *userland.libraries(guest.arch)):
        run("dpkg-deb", "-x", deb(package, guest.arch), scratch)
    userland.copy_with_libraries(next(scratch.glob(f"**/*bin/{name}")), root / "bin", scratch,
                                 root / "lib")
    for library in (userland.debian_root(guest.arch) / "lib").iterdir():
        (root / "lib" / library.name).unlink(missing_ok=True)


def build_applet(name: str, guest: Guest, scratch: Path, root: Path) -> None:
    require("bzip2", *guest.packages)
    run("tar", "-xf", upstream_source("busybox"), "--strip-components=1", cwd=scratch)
    say(f"building busybox's {name}")
    make = ["make", f"-j{jobs()}", f"CROSS_COMPILE={guest.cross}"]
    run(*make, "allnoconfig", cwd=scratch)
    config = (scratch / ".config").read_text()
    for option in (name.upper(), "STATIC", "LFS", "SHOW_USAGE"):
        config = config.replace(f"# CONFIG_{option} is not set", f"CONFIG_{option}=y")
    config = config.replace("CONFIG_SH_IS_ASH=y", "# CONFIG_SH_IS_ASH is not set")
    config = config.replace("# CONFIG_SH_IS_NONE is not set", "CONFIG_SH_IS_NONE=y")
    (scratch / ".config").write_text(config)
    run(*make, "busybox", cwd=scratch)
    shutil.copy(scratch / "busybox", root / "bin" / name)


def build_ours(name: str, guest: Guest, scratch: Path, root: Path) -> None:
    say(f"building {name} for the {guest.name} guest")
    run("make", "-C", SRC / "tools", f"O={scratch}", f"CC={guest.cross}gcc", "LDFLAGS=-static -s",
        scratch / name)
    shutil.copy(scratch / name, root / "bin")


def build_suite(name: str, guest: Guest, scratch: Path, root: Path) -> None:
    upstream.SUITE_OF[name].build(guest, scratch, root / "bin")


def archive(name: str, guest: Guest) -> Path:
    """Return a tar file of the program, with the libraries that the guest lacks."""
    key: object = PROGRAMS[name]
    make = unpack_program if key else build_applet
    if name in OURS:
        files = sorted({*SRC.glob("tools/**/*.[ch]"), *SRC.glob("drivers/mtd/and/format/*.[ch]"),
                        SRC / "include/legacy-flash-version.h"})
        key, make = [file.read_bytes() for file in files], build_ours
    elif suite := upstream.SUITE_OF.get(name):
        name, key, make = suite.programs.split()[0], suite, build_suite

    def fill(path: Path) -> None:
        root = path / "root"
        for directory in ("bin", "lib"):
            (root / directory).mkdir(parents=True)
        with tempfile.TemporaryDirectory() as scratch:
            make(name, guest, Path(scratch), root)
        run("tar", "-cf", path / "program.tar", "bin", "lib", cwd=root)

    return cached(f"extras/{name}-{guest.arch}-{digest(key)}", key, fill) / "program.tar"

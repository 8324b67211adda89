# SPDX-License-Identifier: GPL-2.0-only
"""The host's side: commands, the cache and Debian's packages."""
import fcntl
import hashlib
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Callable, Iterator, Union

SRC = Path(__file__).resolve().parents[2]
CACHE = Path(os.environ.get("MTD_TEST_CACHE") or
             Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "mtd-legacy-flash"
             ).resolve()
APT_SOURCES = (Path("/etc/apt/sources.list.d/debian.sources"), Path("/etc/apt/sources.list"))

# The command, or the file, that shows that a package is there.
PROOF = {
    "binutils": "objcopy",
    "build-essential": "gcc",
    "device-tree-compiler": "dtc",
    "dpkg": "dpkg-deb",
    "dt-schema": "dt-doc-validate",
    "gcc-aarch64-linux-gnu": "aarch64-linux-gnu-gcc",
    "gcc-arm-linux-gnueabihf": "arm-linux-gnueabihf-gcc",
    "gcc-mips-linux-gnu": "mips-linux-gnu-gcc",
    "gcc-mipsel-linux-gnu": "mipsel-linux-gnu-gcc",
    "gcc-powerpc-linux-gnu": "powerpc-linux-gnu-gcc",
    "gcc-s390x-linux-gnu": "s390x-linux-gnu-gcc",
    "gcc-sh4-linux-gnu": "sh4-linux-gnu-gcc",
    "kmod": "depmod",
    "libc6-dev": "/usr/include/stdio.h",
    "libc6-dev-arm64-cross": "/usr/aarch64-linux-gnu/lib/libc.a",
    "libc6-dev-armhf-cross": "/usr/arm-linux-gnueabihf/lib/libc.a",
    "libc6-dev-mipsel-cross": "/usr/mipsel-linux-gnu/lib/libc.a",
    "libc6-dev-s390x-cross": "/usr/s390x-linux-gnu/lib/libc.a",
    "libelf-dev": "/usr/include/libelf.h",
    "man-db": "man",
    "mtd-utils": "ubinize",
    "qemu-system-mips": "qemu-system-mipsel",
    "qemu-system-misc": "qemu-system-s390x",
    "qemu-system-x86": "qemu-system-x86_64",
    "qemu-user": "qemu-mipsel",
    "xz-utils": "xz",
}

os.environ["PATH"] += ":/usr/sbin:/sbin"
# The options and variables of a calling make are not meant for the builds started here.
for _name in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "ARCH", "CROSS_COMPILE", "KDIR", "DRIVERS", "V"):
    os.environ.pop(_name, None)


class Error(Exception):
    """A failure whose message tells the user all there is to know."""


def say(text: str) -> None:
    print(f"# {text}", file=sys.stderr, flush=True)


def run(*command: Union[str, Path], **options: Any) -> str:
    """Run a command and return its output, which a failure reports."""
    done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace", **options)
    if done.returncode:
        raise Error(f"{' '.join(map(str, command))} failed:\n{done.stdout}")
    return done.stdout


def replace_in(file: Path, old: str, new: str) -> None:
    if old not in (text := file.read_text()):
        raise Error(f"{file} no longer has '{old}'")
    file.write_text(text.replace(old, new))


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@contextmanager
def locked(name: str) -> Iterator[None]:
    path = CACHE / "locks" / name.replace("/", "-")
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(name: str, key: object, fill: Callable[[Path], object], keep: bool = False) -> Path:
    """Return a cache directory, filled anew (with keep: updated) when its key has changed."""
    path = CACHE / name
    stamp = path / ".stamp"
    with locked(name):
        if not stamp.exists() or stamp.read_text() != digest(key):
            stamp.unlink(missing_ok=True)
            if not keep:
                shutil.rmtree(path, ignore_errors=True)
            path.mkdir(parents=True, exist_ok=True)
            fill(path)
            stamp.write_text(digest(key))
    return path


def on_debian_12() -> bool:
    release = Path("/etc/os-release")
    lines = release.read_text().splitlines() if release.exists() else []
    return "ID=debian" in lines and 'VERSION_ID="12"' in lines


def installed(package: str) -> bool:
    proof = PROOF.get(package, package)
    if proof.startswith("/"):
        return os.path.exists(proof)
    if shutil.which(proof):
        return True
    if not shutil.which("dpkg-query"):
        return False
    query = ["dpkg-query", "-Wf", "${db:Status-Status}", package]
    return subprocess.run(query, capture_output=True).stdout == b"installed"


def require(*packages: str) -> None:
    """Install what is missing on Debian 12; elsewhere, name it."""
    missing = [package for package in packages if not installed(package)]
    if not missing:
        return
    names = " ".join(missing)
    if not on_debian_12():
        raise Error(f"install these, given by their Debian names, and try again: {names}")
    sudo = ["sudo"] if os.geteuid() else []
    if sudo and not shutil.which("sudo"):
        raise Error(f"run this as root and try again: apt-get install {names}")
    apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qy",
           "-o", "DPkg::Lock::Timeout=300"]
    with locked("install"):
        say(f"installing {names}")
        try:
            run(*apt, "install", "--no-install-recommends", *missing)
        except Error:
            run(*apt, "update")
            run(*apt, "install", "--no-install-recommends", *missing)


def private_apt(arch: str, refresh: bool) -> list[str]:
    """Return an apt-get command that has its own package lists and needs no root."""
    state = CACHE / "apt" / arch
    options = {"APT::Architecture": arch, "APT::Architectures": arch, "Dir::State": state,
               "Dir::State::status": "/dev/null", "Dir::Cache": state,
               "Acquire::Languages": "none", "Acquire::Retries": 3}
    debian_only = APT_SOURCES[0]
    if debian_only.exists():
        options.update({"Dir::Etc::SourceList": debian_only, "Dir::Etc::SourceParts": "-"})
    apt = ["apt-get", "-q", *(f"-o{name}={value}" for name, value in options.items())]
    if refresh or not any(state.glob("lists/*Packages*")):
        say(f"fetching Debian's {arch} package lists")
        (state / "lists/partial").mkdir(parents=True, exist_ok=True)
        run(*apt, "update")
    return apt


def deb(package: str, arch: str = "amd64") -> Path:
    """Return a Debian 12 package's file, downloading it the first time."""
    debs = CACHE / "debs"

    def found() -> list[Path]:
        return [*debs.glob(f"{package}_*_{arch}.deb"), *debs.glob(f"{package}_*_all.deb")]

    with locked("debs"):
        if not found():
            if not on_debian_12():
                raise Error(f"put Debian 12's package {package} for {arch} in {debs}")
            scratch = debs / "partial"
            shutil.rmtree(scratch, ignore_errors=True)
            scratch.mkdir(parents=True)
            say(f"downloading {package}")
            try:
                run(*private_apt(arch, False), "download", package, cwd=scratch)
            except Error:
                run(*private_apt(arch, True), "download", package, cwd=scratch)
            for file in scratch.iterdir():
                file.rename(debs / file.name)
        return found()[0]


def upstream_source(package: str) -> Path:
    """Return the upstream archive of a Debian 12 source package, downloading it the first time."""
    def fill(path: Path) -> None:
        if not on_debian_12():
            raise Error(f"the source of {package} can be fetched only on Debian 12")
        say(f"downloading the source of {package}")
        listed = next(filter(Path.exists, APT_SOURCES))
        ours = path / f"source{listed.suffix}"
        ours.write_text(re.sub(r"^(Types: )?deb\b.*?(?= [\[h]|$)", r"\1deb-src", listed.read_text(),
                               flags=re.M))
        (path / "lists/partial").mkdir(parents=True)
        apt = ["apt-get", "-q", f"-oDir::State={path}", f"-oDir::Cache={path}",
               f"-oDir::Etc::SourceList={ours}", "-oDir::Etc::SourceParts=-"]
        run(*apt, "update")
        run(*apt, "source", "--download-only", package, cwd=path)
        shutil.rmtree(path / "lists")

    return min(cached(f"sources/{package}", 1, fill).glob("*.orig.tar.*"))


def unpack_source(version: str, into: Path, *members: str) -> None:
    """Unpack Debian's kernel source, or the named parts of it."""
    unpack_source_package(deb(f"linux-source-{version}"), into, *members)


def unpack_source_package(package: Path, into: Path, *members: str) -> None:
    require("dpkg", "xz-utils")
    top = package.name.partition("_")[0]
    say(f"unpacking {top}")
    run("bash", "-o", "pipefail", "-c",
        'dpkg-deb --fsys-tarfile "$0" | tar -xO --wildcards "*/linux-source-*.tar.xz" |'
        'xz -dT0 | tar -x --strip-components=1 "$@"',
        package, *(f"{top}/{member}" for member in members), cwd=into)

# SPDX-License-Identifier: GPL-2.0-only
"""Packages of Debian's later suites: found and fetched by apt, run in place, never installed."""
import shlex
from pathlib import Path

from .host import Error, on_debian_12, private_apt, run

# Each suite, and the one whose packages it builds on.
SUITES = {"stable": "", "stable-backports": "stable", "testing": "", "unstable": "",
          "experimental": "unstable"}
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
LIBRARIES = "usr/lib/x86_64-linux-gnu"


def mirror() -> str:
    """Return the address from which this machine takes Debian's main archive."""
    found = run(*private_apt("amd64", False), "indextargets", "--format", "$(REPO_URI)",
                "Label: Debian", "Identifier: Packages").split()
    if not found:
        raise Error("apt's sources name no mirror of Debian's main archive")
    return found[0]


class Archive:
    """The amd64 lists of all the suites, kept in a directory of their own."""

    def __init__(self, state: Path) -> None:
        if not on_debian_12():
            raise Error("packages of Debian's later suites can be fetched only on Debian 12")
        self.state = state
        self.mirror = mirror()
        (state / "lists/partial").mkdir(parents=True)
        self.apt("apt-get", list(SUITES), "update", "--error-on=any")

    def apt(self, program: str, suites: list[str], *arguments: str) -> str:
        sources = self.state / "sources.list"
        sources.write_text("".join(f"deb [signed-by={KEYRING}] {self.mirror} {suite} main\n"
                                   for suite in suites if suite))
        options = {"APT::Architecture": "amd64", "APT::Architectures": "amd64",
                   "Dir::State": self.state, "Dir::State::status": "/dev/null",
                   "Dir::Cache": self.state, "Dir::Etc::SourceList": sources,
                   "Dir::Etc::SourceParts": "-", "Dir::Etc::Preferences": "/dev/null",
                   "Dir::Etc::PreferencesParts": "-", "APT::Default-Release": "",
                   "Acquire::Languages": "none", "Acquire::Retries": 3}
        return run(program, "-q", *(f"-o{name}={value}" for name, value in options.items()),
                   *arguments)

    def newest(self, package: str) -> tuple[str, str]:
        """Return the package's highest version, which apt lists first, and its suite."""
        rows = self.apt("apt-cache", list(SUITES), "madison", package).splitlines()
        if not rows:
            raise Error(f"no suite of Debian has {package}")
        _, version, origin = rows[0].split("|")
        return version.strip(), origin.split()[1].partition("/")[0]

    def download(self, suite: str, packages: list[str], into: Path) -> None:
        """Fetch the packages and all that they depend on."""
        (into / "partial").mkdir(parents=True, exist_ok=True)
        self.apt("apt-get", [suite, SUITES[suite]], f"-oDir::Cache::Archives={into}", "-y",
                 "install", "--download-only", "--no-install-recommends", "-t", suite, *packages)


def is_dynamic_program(file: Path) -> bool:
    if file.is_symlink() or not file.is_file() or ".so" in file.name:
        return False
    with file.open("rb") as stream:
        head = stream.read(4096)
    return head.startswith(b"\x7fELF") and b"/ld-linux-" in head


def make_runnable(root: Path) -> None:
    """Put a script in place of each unpacked program, to run it on the C library beside it."""
    libraries = root / LIBRARIES
    for program in list(filter(is_dynamic_program, root.rglob("*"))):
        real = program.rename(program.with_name(f"{program.name}.elf"))
        loader = shlex.join([f"{libraries}/ld-linux-x86-64.so.2", "--library-path", str(libraries)])
        # Gcc, modpost and objtool find their other parts by their own names.
        program.write_text(f'#!/bin/sh\nexec {loader} --argv0 "$0" {shlex.quote(str(real))} "$@"\n')
        program.chmod(0o755)

# SPDX-License-Identifier: GPL-2.0-only
"""Other people's tests, built from Debian's source packages."""
import re
from dataclasses import dataclass
from pathlib import Path

from .guests.base import Guest
from .host import Error, require, run, say, upstream_source

MTD_UTILS_FLAGS = ("-Iinclude", "-Itests/fs-tests/lib", "-D_GNU_SOURCE", "-DHAVE_EXECINFO_H",
                   '-DVERSION="Debian"')
# File, pattern and replacement. As they are, these tests write gigabytes, whatever their options.
UBI_EDITS = (
    ("mkvol_paral.c", r"(#define ITERATIONS) .*", r"\1 10"),
    ("io_paral.c", r"(#define ITERATIONS) .*", r"\1 4"),
    ("helpers.h", r"(#define ALIGNMENTS\(s\)) [^}]*}", r"\1 { (s) / 3 + 1 }"),
)


def edit(file: Path, pattern: str, replacement: str) -> None:
    text, count = re.subn(pattern, replacement, file.read_text())
    if count != 1:
        raise Error(f"{file.name} matches '{pattern}' {count} times, expected once")
    file.write_text(text)


@dataclass(frozen=True)
class Suite:
    """Programs of one C file each, which a guest fetches together."""
    package: str
    directory: str
    programs: str
    shared_sources: tuple[str, ...]
    flags: tuple[str, ...]
    edits: tuple[tuple[str, str, str], ...] = ()

    def build(self, guest: Guest, scratch: Path, into: Path) -> None:
        require("xz-utils", *guest.packages)
        run("tar", "-xf", upstream_source(self.package), "--strip-components=1", cwd=scratch)
        say(f"building {self.directory} of {self.package}")
        gcc = [f"{guest.cross}gcc", "-O1", "-pthread", "-D_FILE_OFFSET_BITS=64", *self.flags]
        for file, pattern, replacement in self.edits:
            edit(scratch / self.directory / file, pattern, replacement)
        if self.shared_sources:
            run(*gcc, "-c", *self.shared_sources, cwd=scratch)
        for name in self.programs.split():
            source = next((scratch / self.directory).rglob(f"{name}.c"), None)
            if not source:
                raise Error(f"the source of {self.package} has no {name}.c in {self.directory}")
            run(*gcc, "-s", "-o", into / name, source, *scratch.glob("*.o"), cwd=scratch)


SUITES = (
    Suite("mtd-utils", "tests/fs-tests/integrity", "integck", ("lib/libubi.c",), MTD_UTILS_FLAGS),
    Suite("mtd-utils", "tests/fs-tests",
          "test_1 test_2 ftrunc orph stress_1 stress_2 stress_3 fwrite00 rndwrite00 rmdir00 "
          "rndrm00 rndrm99",
          ("tests/fs-tests/lib/tests.c",), MTD_UTILS_FLAGS),
    Suite("mtd-utils", "tests/ubi-tests",
          "mkvol_basic mkvol_bad mkvol_paral rsvol io_basic io_read io_update io_paral volrefcnt",
          ("lib/libubi.c", "tests/ubi-tests/helpers.c"), MTD_UTILS_FLAGS, UBI_EDITS),
    Suite("e2fsprogs", "contrib", "fsstress", (), ("-DNO_XFS", "-D_GNU_SOURCE")),
)
SUITE_OF = {name: suite for suite in SUITES for name in suite.programs.split()}

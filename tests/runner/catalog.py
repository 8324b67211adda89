# SPDX-License-Identifier: GPL-2.0-only
"""Find the tests and read their headers."""
import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Iterator

from . import released
from .guests import GUESTS
from .host import SRC, Error
from .modules import FAMILIES

HOST_DIRS = (SRC / "tests/lint", SRC / "tests/host")
PLACES = (*GUESTS, "host")
DEFAULTS = {"variants": "", "guests": "stock", "long": "no", "timeout": "120", "needs": "",
            "files": "", "packages": "", "boots": "", "cmdline": "", "icount": "3", "overlays": "",
            **{f"{guest}-variants": "" for guest in GUESTS}}


@dataclass
class Test:
    """One script with one variant on one guest."""
    script: Path
    base: str
    variant: str
    guest: str
    header: dict[str, str]

    @property
    def name(self) -> str:
        return (self.base + (f":{self.variant}" if self.variant else "") +
                ("" if self.guest in ("stock", "host") else f"@{self.guest}"))

    def words(self, key: str) -> list[str]:
        return self.header[key].split()

    @property
    def long(self) -> bool:
        if self.guest in GUESTS and GUESTS[self.guest].slow:
            return True
        return bool({"yes", self.guest, self.variant, f"{self.variant}@{self.guest}"} &
                    set(self.words("long")))

    @property
    def needs(self) -> list[str]:
        if self.header["needs"]:
            return [need for need in self.words("needs") if need != "none"]
        family = self.script.parent.name
        return [family] if family in FAMILIES else list(FAMILIES)

    @property
    def own_boot(self) -> bool:
        return any(self.header[key] != DEFAULTS[key]
                   for key in ("boots", "cmdline", "icount", "overlays"))

    @property
    def overlays(self) -> list[Path]:
        return [SRC / word.replace("$VARIANT", self.variant) for word in self.words("overlays")]

    def matches(self, pattern: str) -> bool:
        """Match a directory, a script or a variant, by name or by shell pattern."""
        pattern, _, guest = pattern.partition("@")
        base, _, variant = pattern.partition(":")
        return (guest in ("", self.guest) and fnmatchcase(self.variant, variant or "*") and
                any(fnmatchcase(self.base, form)
                    for form in (base or "*", f"{base.rstrip('/')}/*", f"*/{base}")))


def read_header(script: Path) -> dict[str, str]:
    header: dict[str, str] = {}
    for line in script.read_text().splitlines():
        if not line.startswith("#"):
            break
        if (field := re.fullmatch(r"# ([a-z0-9-]+): +(.*)", line)) and field[1] in DEFAULTS:
            header[field[1]] = f"{header.get(field[1], '')} {field[2]}".strip()
    if script.parent in HOST_DIRS:
        header["guests"] = "host"
    header = {**DEFAULTS, **header}
    for key in ("timeout", "boots", "icount"):
        if header[key] and not header[key].isdigit():
            raise Error(f"{script}: {key} must be a number, not '{header[key]}'")
    for guest in header["guests"].split():
        if guest not in PLACES:
            raise Error(f"{script}: there is no guest '{guest}'")
    return header


def tests_of(script: Path, force_guest: str = "") -> Iterator[Test]:
    header = read_header(script)
    for guest in [force_guest] if force_guest else header["guests"].split():
        variants = header.get(f"{guest}-variants") or header["variants"]
        for variant in variants.split() or [""]:
            yield Test(script, f"{script.parent.name}/{script.stem}", variant, guest, header)


def discover() -> list[Test]:
    scripts = [script for top in HOST_DIRS for script in sorted(top.glob("*.sh"))]
    scripts += sorted(SRC.glob("tests/guest/*/*.sh"))
    return [test for script in scripts if "lib" not in (script.stem, script.parent.name)
            for test in tests_of(script)]


def select(patterns: list[str], guest: str, long: bool) -> list[Test]:
    """Pick tests. A long one runs on request, or when the pattern matches nothing else."""
    chosen: list[Test] = []
    for pattern in patterns or ["*"]:
        path, _, variant = pattern.partition(":")
        path = released.SCRIPTS.get(path, path)
        if path.endswith(".sh") and Path(path).is_file():
            found = [test for test in tests_of(Path(path).resolve(), guest)
                     if test.matches(f":{variant}")]
        else:
            found = [test for test in discover()
                     if test.matches(pattern) and guest in ("", test.guest)]
            found = [test for test in found if long or not test.long] or found
        if not found:
            raise Error(f"no test matches '{pattern}'; tests/run --list --long names them all")
        chosen += [test for test in found if test not in chosen]
    return chosen

# SPDX-License-Identifier: GPL-2.0-only
"""Judge one test from what the guest's console showed while it ran."""
import re
from dataclasses import dataclass, field

KERNEL_LINE = re.compile(r"\[ *\d+\.\d{6}\] (.*)")
TROUBLE = re.compile(r"BREACH|WARNING:|\bBUG:|kernel BUG|Oops|Kernel panic|UBSAN:|"
                     r"general protection|Unable to handle|Unhandled fault|INFO: (task|rcu|trying)|"
                     r"detected stall|nobody cared|UBIFS assert failed|UBI assert failed|"
                     r"suspected memory leak|Out of memory:")


@dataclass
class Verdict:
    lines: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    allowed: list[str] = field(default_factory=list)
    awaited: list[str] = field(default_factory=list)
    seconds: float = 0

    def kernel_said(self, text: str) -> None:
        if not TROUBLE.search(text):
            return
        self.awaited = [pattern for pattern in self.awaited if not re.search(pattern, text)]
        if not any(re.search(pattern, text) for pattern in self.allowed):
            self.problems.append(f"kernel: {text}")

    def test_said(self, word: str, text: str) -> None:
        if word == "note":
            self.notes.append(text)
        elif word == "fail":
            self.problems.append(text.rstrip())
        elif word in ("allow", "expect"):
            try:
                re.compile(text)
            except re.error as error:
                self.problems.append(f"bad pattern '{text}': {error}")
                return
            self.allowed.append(text)
            if word == "expect":
                self.awaited.append(text)

    def close(self, status: int) -> None:
        if status and not self.problems:
            self.problems.append(f"exit status {status}")
        self.problems += [f"the kernel never logged '{pattern}'" for pattern in self.awaited]

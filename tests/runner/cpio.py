# SPDX-License-Identifier: GPL-2.0-only
"""Pack a directory as an initramfs. The kernel accepts several, end to end."""
import os
import stat
from pathlib import Path
from typing import Container


def entry(name: str, mode: int, data: bytes = b"") -> bytes:
    path = name.encode() + b"\0"
    fields = (0, mode, 0, 0, 1, 0, len(data), 0, 0, 0, 0, len(path), 0)
    head = b"070701" + b"".join(b"%08x" % field for field in fields) + path
    return head + bytes(-len(head) % 4) + data + bytes(-len(data) % 4)


def pack(root: Path, skip: Container[Path] = ()) -> bytes:
    parts = []
    for path in sorted(root.rglob("*")):
        if path in skip:
            continue
        mode = path.lstat().st_mode
        if stat.S_ISLNK(mode):
            data = os.readlink(path).encode()
        else:
            data = path.read_bytes() if stat.S_ISREG(mode) else b""
        parts.append(entry(str(path.relative_to(root)), mode, data))
    return b"".join(parts) + entry("TRAILER!!!", 0)

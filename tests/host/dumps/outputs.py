# SPDX-License-Identifier: GPL-2.0-only
"""outputs.py PART SEED: ./hitachi-and-image replaces no raw dump, but any other output."""
import gzip
import lzma
import os
import signal
import subprocess
from pathlib import Path

import samples
from common import (DUMP, FRESH, IMAGE, PART, RNG, SECTOR, TABLE, made, objcopy, sparse_srec, split,
                    through, tool)

OLD = Path("old")
for file, content in (("dump", DUMP), ("fresh", FRESH), ("image", b"new contents")):
    Path(file).write_bytes(content)
SAVE, EXTRACT, BUILD = ("save-table", "dump"), ("extract", "dump"), ("build", "fresh", "image")
BUILT = made("build", "fresh", IMAGE[:9999])


def keeps(old, command=SAVE, name="old", **options):
    Path(name).write_bytes(old)
    done = tool(*command, name, **options)
    assert done.returncode == 1 and "so it is kept" in done.stderr, (len(old), done)
    assert Path(name).read_bytes() == old


def replaces(old, command=SAVE):
    OLD.write_bytes(old)
    done = tool(*command, "old")
    assert done.returncode == 0 and OLD.read_bytes() != old, (len(old), done)


def every_command():
    for command in (SAVE, EXTRACT, BUILD):
        keeps(DUMP, command)
        keeps(FRESH, command)
        replaces(DUMP, (*command, "--force"))
    done = tool(*EXTRACT, "--force", "dump")
    assert done.returncode == 1 and "is an input" in done.stderr, done


def every_form():
    packed, foreign = gzip.compress(DUMP, 1), RNG.randbytes(len(DUMP))
    start = DUMP[:20 * SECTOR]
    for old in (DUMP[:SECTOR], start + b"x", DUMP[:len(IMAGE)], b"header" + start, *split(DUMP),
                DUMP[:len(IMAGE) // PART.page * SECTOR],
                through(start, "dd", "conv=swab", "status=none"),
                start.translate(bytes(byte & 0xFE for byte in range(256))),
                foreign, b"header" + foreign, foreign + bytes(99999),
                packed, packed[:9999], packed[:12], lzma.compress(start), b"PK\3\4 and so on",
                objcopy(start, "-O", "ihex"), b"Title\n" + objcopy(start, "-O", "srec")[:999],
                sparse_srec(b"NOR" + b"\xff" * 999 + b"data"),
                bytes(4 << 20), gzip.compress(bytes(16 << 20), 1)):
        keeps(old)
    keeps(gzip.compress(b"text"), env={**os.environ, "PATH": "/nowhere"})


def reader_files():
    for suffix in ("partial-a1B2c3", "suspect", "suspect-2", "suspect-10", "unstable"):
        keeps(b"NOR", name=f"nor.raw.{suffix}")
        keeps(gzip.compress(b"NOR"), name=f"nor.raw.{suffix}.gz")
        Path(f"nor.raw.{suffix}.table").write_text("An earlier output")
        assert tool(*SAVE, f"nor.raw.{suffix}.table").returncode == 0, suffix
    keeps(b"NOR", name="nor.raw")


def other_names():
    os.symlink("old", "soft")
    os.link("old", "hard")
    keeps(DUMP, name="soft")
    keeps(DUMP, name="hard")
    for mode, command in (("ab", ("info", "dump")), ("r+b", (*EXTRACT, "-")),
                          ("ab", (*SAVE, "/dev/stdout"))):
        with OLD.open(mode) as stream:
            done = subprocess.run(["./hitachi-and-image", *command], stdout=stream,
                                  stderr=subprocess.PIPE)
        assert b"so it is kept" in done.stderr and OLD.read_bytes() == DUMP, done
    OLD.write_text("S20260001\nAn earlier report\n")
    with OLD.open("ab") as stream:
        subprocess.run(["./hitachi-and-image", "info", "dump"], stdout=stream, check=True)


def other_outputs():
    with_oob = made(*EXTRACT, "--oob")
    for old in (b"", b"text\n", RNG.randbytes(1 << 20), TABLE[:-1] + b"?", IMAGE, with_oob,
                with_oob[:-64 * SECTOR], gzip.compress(b"x").ljust(len(IMAGE), b"\xff"),
                IMAGE.ljust(2 * len(IMAGE) - 16384, b"\xff"),
                gzip.compress(IMAGE, 1), objcopy(b"firmware", "-O", "ihex")):
        replaces(old)


def earlier_builds():
    replaces(BUILT, BUILD)
    other_chip = made("build", samples.fresh(PART, "90", "5"), "image")
    replaces(other_chip, (*BUILD, "--force"))
    assert not list(Path().glob("old.*"))
    # This may be the dump of a chip that was written once.
    Path("old.old-1").write_text("taken")
    replaces(other_chip, BUILD)
    assert Path("old.old-2").read_bytes() == other_chip and Path("old.old-1").read_text() == "taken"
    for file in Path().glob("old.*"):
        file.unlink()
    keeps(BUILT, EXTRACT)
    keeps(gzip.compress(BUILT, 1), BUILD)
    # Signs that it was read from a chip: a flipped bit, an erased sector, or no data at all.
    keeps(bytes([BUILT[0] ^ 1]) + BUILT[1:], BUILD)
    keeps(b"\xff" * SECTOR + BUILT[SECTOR:], BUILD)
    keeps(made("build", "fresh", b"\xff"), BUILD)
    assert tool("build", "fresh", b"\xff", "old").returncode == 0


def signalled(number):
    return {**os.environ, "SIGNAL_IN_FSYNC": str(int(number))}


def interrupted():
    OLD.write_text("text")
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        done = tool(*SAVE, "old", env=signalled(number),
                    preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
        assert done.returncode == -number, done
        assert OLD.read_text() == "text" and list(Path().glob("old*")) == [OLD]
    done = tool(*SAVE, "old", env=signalled(signal.SIGHUP),
                preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
    assert done.returncode == 0 and OLD.read_bytes() == TABLE, done


for trial in (every_command, every_form, reader_files, other_names, other_outputs, earlier_builds,
              interrupted):
    trial()

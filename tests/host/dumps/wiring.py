# SPDX-License-Identifier: GPL-2.0-only
"""wiring.py PART SEED: ./hitachi-and-image names the faulty data lines of a misread dump."""
import gzip
import re
from itertools import combinations

from common import (DIE, DUMP, FRESH, IMAGE, OUT, PART, RNG, SECTOR, TABLE, refuses, split, tool,
                    without_tables)

# The marker alone cannot show these swaps.
TWINS = ((0, 6), (1, 7))


def wired(change):
    return bytes(change(byte) for byte in range(256))


def stuck(line, level):
    return wired(lambda byte: byte & ~(1 << line) | level << line)


def moved(*lines):
    """Each line carries the signal of the next one."""
    source = dict(zip(lines, (*lines[1:], lines[0])))
    return wired(lambda byte: sum((byte >> source.get(line, line) & 1) << line
                                  for line in range(8)))


def shorted(one, other, winner):
    both = 1 << one | 1 << other
    return wired(lambda byte: byte if byte & both in (0, both) else
                 byte & ~both | both * winner)


def names(lines, *arguments):
    refuses(f"wiring fault on the data lines: {lines}; check the wiring", *arguments)


def every_single_fault():
    for dump in (DUMP, FRESH):
        for line in range(8):
            names(f"I/O{line} is stuck low", dump.translate(stuck(line, 0)))
            names(f"I/O{line} is stuck high", dump.translate(stuck(line, 1)))
        for pair in combinations(range(8), 2):
            if dump is DUMP or pair not in TWINS:
                names("I/O%u and I/O%u are swapped" % pair, dump.translate(moved(*pair)))
        for line in range(7):
            for winner in (0, 1):
                names(f"I/O{line} and I/O{line + 1} are shorted together",
                      dump.translate(shorted(line, line + 1, winner)))


def several_faults():
    names("I/O0 and I/O5 are stuck low, and I/O2 and I/O3 are swapped",
          DUMP.translate(moved(2, 3)).translate(stuck(0, 0)).translate(stuck(5, 0)))
    names("I/O3, I/O4, I/O5, I/O6 and I/O7 are stuck low", DUMP.translate(wired(lambda b: b & 7)))
    names("I/O0, I/O2 and I/O6 are swapped among each other", DUMP.translate(moved(0, 6, 2)))


def other_forms():
    lines, misread = "I/O1 and I/O2 are swapped", DUMP.translate(moved(1, 2))
    names(lines, gzip.compress(misread, 1))
    names(lines, misread.ljust(1 << 26, b"\xff"))
    names(lines, split(misread)[0], "--with-oob", split(misread)[1])
    names(lines, "--table", TABLE, "--stale", misread)
    if PART.dies == 2:
        refuses(f"file3: .*die 1: .*{lines}", DUMP[:DIE], "--die1", misread[DIE:])


def no_markers():
    foreign = RNG.randbytes(len(DUMP))
    names("I/O3 is stuck high", foreign.translate(stuck(3, 1)))
    names("I/O0 is stuck low", b"\xfe" * len(DUMP))
    refuses("every byte is 00h, so check the supply", bytes(len(DUMP)))


def for_a_while():
    start, end = 100 * SECTOR, 200 * SECTOR
    cause = "wiring fault on the data lines, first seen in sector 100: I/O4 is stuck high"
    refuses(cause, DUMP[:start] + DUMP[start:].translate(stuck(4, 1)))

    # On a new chip, a few misread sectors look like factory-bad ones.
    short = start + 10 * SECTOR
    done = tool("info", FRESH[:start] + FRESH[start:short].translate(stuck(4, 1)) + FRESH[short:])
    assert cause in done.stderr, done

    # The rest of the data can still be saved.
    dump = DUMP[:start] + DUMP[start:end].translate(stuck(4, 1)) + DUMP[end:]
    for arguments in (("info", dump), ("extract", dump, "out"),
                      ("extract", "--table", TABLE, without_tables(dump), "out")):
        done = tool(*arguments)
        assert done.returncode == 3 and cause in done.stderr, done
    assert OUT.read_bytes()[:100 * PART.page] == IMAGE[:100 * PART.page]


def correct_wiring():
    """Neither other systems' data nor a few bad sectors are blamed on the wiring."""
    lost, colour = without_tables(DUMP), b"\x1c\x70\xc6" * (len(DUMP) // 3)
    bad = DUMP[:3 * SECTOR].translate(stuck(0, 0))
    # Sectors of one repeated byte, with three OOB bytes that are stored twice.
    start = PART.fresh_sector().index(b"\x1c")
    filled = [RNG.randbytes(len(DUMP) - 20 * SECTOR) +
              (fill * start + code * 2).ljust(SECTOR, fill) * 20
              for fill, code in ((b"\0", b"\1\0\0"), (b"\xff", b"\xfe\xff\xff"))]
    for dump in (lost, bad + lost[len(bad):], colour, RNG.randbytes(len(DUMP)), *filled,
                 (bytes(range(32, 127)) * (len(DUMP) // 95 + 1))[:len(DUMP)]):
        done = tool("extract", dump, "out")
        assert done.returncode == 1 and not re.search("wiring|I/O", done.stderr), done


if len(DUMP) == DIE < 1 << 24:
    every_single_fault()
for trial in (several_faults, other_forms, no_markers, for_a_while, correct_wiring):
    trial()

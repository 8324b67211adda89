# SPDX-License-Identifier: GPL-2.0-only
"""hostile.py PART TABLE SEED COUNT DIRECTORY: change the last die's table, with valid checksums.

Each case is NAME.flash, sectors for a run of spares, and perhaps NAME.file, a saved table.
The file "cases" lists them as NAME FIRST-SECTOR STATE REASON. COUNT of them are random.
"""
import random
import struct
import sys
from pathlib import Path
from typing import Iterator, Optional

import and_format as fmt
from and_format import HOMES, POOL, SECTORS

PENULTIMATE = 0x7FFFFFFE


def put(data: bytes, offset: int, kind: str, value: int) -> bytes:
    field = struct.pack(f"<{kind}", value)
    return data[:offset] + field + data[offset + len(field):]


class Corpus:
    def __init__(self, name: str, saved: bytes, directory: Path) -> None:
        self.part = fmt.PARTS[name]
        self.die = self.part.dies - 1
        self.others, self.table = saved[:-fmt.TABLE_SIZE], saved[-fmt.TABLE_SIZE:]
        self.directory = directory
        self.span = 2 * self.part.pieces
        entries = fmt.entries(self.table)
        self.slot = next(slot for slot in range(POOL)
                         if set(entries[slot:slot + self.span]) == {fmt.SPARE})
        self.other_slot = entries.index(fmt.SPARE, self.slot + self.span)
        self.lines: list[str] = []

    def data_areas(self, table: bytes) -> list[bytes]:
        return [self.part.table_sector(table, HOMES + self.slot + i, *divmod(i, self.part.pieces))
                for i in range(self.span)]

    def add(self, name: str, state: str, reason: str, areas: list[bytes],
            table: Optional[bytes] = None, content: int = fmt.TABLE_CONTENT) -> None:
        sectors = b"".join(self.part.encode(area, content) for area in areas)
        (self.directory / f"{name}.flash").write_bytes(sectors)
        if table:
            (self.directory / f"{name}.file").write_bytes(self.others + table)
        self.lines.append(f"{name} {self.die * SECTORS + HOMES + self.slot} {state} {reason}\n")

    def table_changes(self) -> Iterator[tuple[str, str, int, str, int]]:
        entry, part = 20 + 2 * self.other_slot, self.part
        home = next(iter(fmt.stand_ins(self.table)))
        beyond = 0 if self.die else part.blocks
        yield "magic", "magic is missing", 7, "B", 0
        yield "version-0", "unknown format version", 8, "H", 0
        yield "version-2", "unknown format version", 8, "H", 2
        yield "other-device", "for another part", 10, "B", part.device_id ^ 8
        yield "no-dies", "for another part", 11, "B", 0
        yield "many-dies", "for another part", 11, "B", 255
        yield "other-die", "for the other die", 12, "B", self.die ^ 1
        yield "die-255", "for the other die", 12, "B", 255
        yield "flags", "unknown flags", 13, "B", 2
        yield "reserved", "unknown flags", 14, "H", 0x8000
        for sequence in (0, 0x80000000, 0xFFFFFFFF):
            yield f"sequence-{sequence:x}", "sequence number is out of range", 16, "I", sequence
        for value in (HOMES, SECTORS - 1, fmt.GROWN + HOMES, 0x7FFF):
            yield f"home-{value:x}", "sector that is out of range", entry, "H", value
        for value in (0x8000, 0xC000 + home, 0xFFFB):
            yield f"entry-{value:x}", "entry of an unknown kind", entry, "H", value
        yield "home-twice", "one sector twice", entry, "H", home
        yield "home-twice-grown", "one sector twice", entry, "H", fmt.GROWN + home
        for block in (beyond, 1023):
            yield (f"block-{block}", "block that is out of range", 1300 + block // 8, "B",
                   1 << block % 8)

    def add_invalid_tables(self) -> None:
        for name, reason, *change in self.table_changes():
            table = fmt.seal(put(self.table, *change))
            assert not fmt.is_valid(table, self.part, self.die), name
            self.add(name, "bad-table", reason, self.data_areas(table), table)
        table = put(self.table, 1428, "B", self.table[1428] ^ 1)
        self.add("crc", "bad-table", "checksum is wrong", self.data_areas(table), table)
        for value in (fmt.FACTORY_BAD, fmt.GROWN_BAD):
            table = fmt.seal(put(self.table, 20 + 2 * self.slot, "H", value))
            self.add(f"own-sector-{value:x}", "bad-table", "lists its own sector",
                     self.data_areas(table))

    def add_invalid_sectors(self) -> None:
        areas = self.data_areas(self.table)
        for name, state, reason, *change in (
                ("sector-version-0", "bad-table", "invalid header", 8, "H", 0),
                ("newer", "newer-format", "newer format", 8, "H", 2),
                ("far-newer", "newer-format", "newer format", 8, "H", 0xFFFF),
                ("moved", "bad-table", "not where it was written", 10, "H", 0xFFFF),
                ("copy-2", "bad-table", "invalid header", 12, "B", 2),
                ("copy-255", "bad-table", "invalid header", 12, "B", 255),
                ("piece-beyond", "bad-table", "invalid header", 13, "B", self.part.pieces),
                ("piece-255", "bad-table", "invalid header", 13, "B", 255),
                ("sector-reserved", "bad-table", "invalid header", 14, "H", 1),
                ("sector-sequence", "bad-table", "disagrees with its sector", 16, "I", 99),
                ("sector-crc", "bad-table", "disagrees with its sector", 20, "I", 0)):
            self.add(name, state, reason, [put(area, *change) for area in areas])
        self.add("pages", "no-table", "no copy of the table", areas, content=fmt.PAGE_CONTENT)

    def add_valid_table(self, name: str, table: bytes) -> None:
        self.add(name, "ready", "spares left", self.data_areas(table), table)

    def add_random(self, name: str, rng: random.Random) -> None:
        """The format's own rules say whether the result is valid."""
        table = self.table
        for _ in range(rng.randint(1, 3)):
            if rng.randrange(4):
                entry = rng.choice((rng.randrange(0x8000), rng.randrange(0xFFF8, 0x10000)))
                table = put(table, 20 + 2 * rng.randrange(self.other_slot, POOL), "H", entry)
            else:
                offset = rng.choice((rng.randrange(8, 20), rng.randrange(1300, 1428)))
                table = put(table, offset, "B", rng.randrange(256))
        table = fmt.seal(table)
        if not fmt.is_valid(table, self.part, self.die):
            self.add(name, "bad-table", "the table", self.data_areas(table), table)
        elif table[13]:
            self.add_random(name, rng)
        else:
            self.add_valid_table(name, table)


def main(name: str, table_path: str, seed: str, count: str, directory: str) -> None:
    corpus = Corpus(name, Path(table_path).read_bytes(), Path(directory))
    corpus.directory.mkdir()
    corpus.add_valid_table("unchanged", corpus.table)
    corpus.add_valid_table("last-but-one", fmt.seal(put(corpus.table, 16, "I", PENULTIMATE)))
    corpus.add_invalid_tables()
    corpus.add_invalid_sectors()
    for number in range(int(count)):
        corpus.add_random(f"random-{number}", random.Random(f"{seed}/{number}"))
    (corpus.directory / "cases").write_text("".join(corpus.lines))


if __name__ == "__main__":
    main(*sys.argv[1:])

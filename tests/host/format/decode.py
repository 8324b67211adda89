# SPDX-License-Identifier: GPL-2.0-only
"""decode.py PART DUMP IMAGE TABLE: write a dump's pages with OOB and its table; print its health.

It corrects nothing. Every byte of every sector in use must be what the format says.
"""
import sys
from pathlib import Path

import and_format as fmt
from and_format import HOMES, POOL, SECTORS, Part


def require(condition: bool, what: str) -> None:
    if not condition:
        sys.exit(f"not as documented: {what}")


def read_table(part: Part, die: int, sectors: list[bytes]) -> bytes:
    """For a die at rest, which holds two whole copies of one table and no other."""
    found = {}
    for number in range(HOMES, SECTORS):
        data = sectors[number][:part.page]
        if data.startswith(fmt.MAGIC) and sectors[number] == part.encode(data, fmt.TABLE_CONTENT):
            require((data[12], data[13]) not in found, "a third copy of the table")
            found[data[12], data[13]] = number
    require(sorted(found) == [(copy, piece) for copy in (0, 1) for piece in range(part.pieces)],
            f"die {die} has the table sectors {found}")

    table = b"".join(sectors[found[0, piece]][24:part.page] for piece in range(part.pieces))
    table = table[:fmt.TABLE_SIZE]
    require(fmt.is_valid(table, part, die), f"the table of die {die}")
    for (copy, piece), number in found.items():
        require(sectors[number][:part.page] == part.table_sector(table, number, copy, piece),
                f"table sector {number}")
        require(fmt.entries(table)[number - HOMES] == fmt.FOR_TABLE, f"the entry of {number}")

    kept = [HOMES + slot for slot in range(POOL) if fmt.entries(table)[slot] == fmt.FOR_TABLE]
    if fmt.TABLE_HEAD.unpack_from(table)[-1] == 1:
        require(len(kept) == 23, f"{len(kept)} table sectors")
        require([found[key] for key in sorted(found)] == kept[:len(found)],
                "the place of the first table")
    return table


def print_health(table: bytes) -> None:
    entries = fmt.entries(table)
    print(sum(entry < fmt.GROWN or entry == fmt.FACTORY_BAD for entry in entries),
          sum(fmt.GROWN <= entry <= fmt.GROWN_BAD for entry in entries), entries.count(fmt.SPARE))


def main(name: str, dump_path: str, image_path: str, table_path: str) -> None:
    part, dump = fmt.PARTS[name], Path(dump_path).read_bytes()
    require(len(dump) == part.dies * SECTORS * part.sector, "the size of the dump")
    sectors = [dump[at:at + part.sector] for at in range(0, len(dump), part.sector)]
    dies = [sectors[die * SECTORS:][:SECTORS] for die in range(part.dies)]
    tables = [read_table(part, die, dies[die]) for die in range(part.dies)]
    spares = [fmt.stand_ins(table) for table in tables]

    pages, good = [], {b"\xff" * part.sector}
    for page in range(HOMES * part.dies):
        home, die = divmod(page, part.dies)
        sector = dies[die][spares[die].get(home, home)]
        require(sector in good or sector == part.encode(
            sector[:part.page], fmt.PAGE_CONTENT, sector[part.page:][part.free]), f"page {page}")
        good.add(sector)
        pages.append(sector)

    Path(image_path).write_bytes(b"".join(pages))
    Path(table_path).write_bytes(b"".join(tables))
    for table in tables:
        print_health(table)
    print("bad blocks:", *fmt.bad_blocks(tables[0]))


if __name__ == "__main__":
    main(*sys.argv[1:])

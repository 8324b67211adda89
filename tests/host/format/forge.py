# SPDX-License-Identifier: GPL-2.0-only
"""forge.py PART TABLE SECTOR KIND: print a table sector of die 0 that fits in at SECTOR.

KIND is "newer", a later format; "twin", the table's own header over other contents; or
"successor", a later table that has no use for the real one's sectors.
"""
import struct
import sys
from pathlib import Path

import and_format as fmt


def successor(table: bytes, slot: int) -> bytes:
    entries = [fmt.GROWN_BAD if entry == fmt.FOR_TABLE else entry for entry in fmt.entries(table)]
    entries[slot] = fmt.FOR_TABLE
    return fmt.seal(table[:16] + struct.pack(f"<I{fmt.POOL}H", 0x7FFFFFFF, *entries) + table[1300:])


def main(name: str, table_path: str, number: str, kind: str) -> None:
    part, sector = fmt.PARTS[name], int(number)
    table = Path(table_path).read_bytes()[:fmt.TABLE_SIZE]
    if kind == "successor":
        table = successor(table, sector - fmt.HOMES)
    data = bytearray(part.table_sector(table, sector, 1, 0))
    if kind == "newer":
        data[8] = 2
    elif kind == "twin":
        data[100] ^= 1
    sys.stdout.buffer.write(part.encode(bytes(data), fmt.TABLE_CONTENT))


if __name__ == "__main__":
    main(*sys.argv[1:])

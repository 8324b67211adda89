# SPDX-License-Identifier: GPL-2.0-only
"""Format version 1 as Documentation/and-format.md gives it. It shares nothing with the driver."""
import struct
import zlib
from dataclasses import dataclass
from functools import cached_property
from typing import Optional

SECTORS, HOMES, POOL = 16384, 15744, 640
MARKER = bytes.fromhex("1C71C71C71C7")
MAGIC = b"HITANDBT"
PAGE_CONTENT, TABLE_CONTENT = 0, 0x54444E41
GROWN, GROWN_BAD, FACTORY_BAD, FOR_TABLE, SPARE = 0x4000, 0xFFFC, 0xFFFD, 0xFFFE, 0xFFFF
TABLE_SIZE = 1432
TABLE_HEAD = struct.Struct("<8sHBBBBHI")
SECTOR_HEAD = struct.Struct("<8sHHBBHII")


def carryless_product(a: int, b: int) -> int:
    product = 0
    for bit in range(b.bit_length()):
        product ^= (a << bit) * (b >> bit & 1)
    return product


def remainder(value: int, divisor: int) -> int:
    while (excess := value.bit_length() - divisor.bit_length()) >= 0:
        value ^= divisor << excess
    return value


def minimal_polynomial(power: int, field: int) -> int:
    """Find the first sum of powers of x^power that is zero in the field."""
    sums: dict[int, tuple[int, int]] = {}
    degree = 0
    while True:
        value, terms = remainder(1 << power * degree, field), 1 << degree
        while known := sums.get(value.bit_length()):
            value, terms = value ^ known[0], terms ^ known[1]
        if not value:
            return terms
        sums[value.bit_length()] = value, terms
        degree += 1


@dataclass(frozen=True)
class Part:
    device_id: int
    dies: int
    page: int
    oob: int
    blocks: int
    free: slice
    marker: slice
    checksum: slice
    parity: slice
    strength: int
    field: int

    @property
    def sector(self) -> int:
        return self.page + self.oob

    @property
    def room(self) -> int:
        return self.page - SECTOR_HEAD.size

    @property
    def pieces(self) -> int:
        return -(-TABLE_SIZE // self.room)

    @cached_property
    def generator(self) -> int:
        product = 1
        for power in range(1, 2 * self.strength, 2):
            product = carryless_product(product, minimal_polynomial(power, self.field))
        return product

    @cached_property
    def byte_remainders(self) -> list[int]:
        bits = self.generator.bit_length() - 1
        return [remainder(byte << bits, self.generator) ^ byte << bits for byte in range(256)]

    def bch(self, message: bytes) -> int:
        bits, steps, value = self.generator.bit_length() - 1, self.byte_remainders, 0
        for byte in message:
            value = value << 8 ^ byte << bits
            value ^= steps[value >> bits]
        return value << -bits % 8

    def encode(self, data: bytes, content: int, free: Optional[bytes] = None) -> bytes:
        """Return the sector that a program leaves."""
        oob = bytearray(b"\xff" * self.oob)
        oob[self.marker] = MARKER
        oob[self.free] = free or oob[self.free]
        checksum = crc(data) ^ ~crc(b"\xff" * self.page) ^ content
        oob[self.checksum] = struct.pack("<I", checksum % 2**32)[:len(oob[self.checksum])]
        message, size = data + oob[self.checksum], len(oob[self.parity])
        parity = self.bch(message) ^ ~self.bch(b"\xff" * len(message))
        oob[self.parity] = (parity % 256**size).to_bytes(size, "big")
        return data + oob

    def fresh_sector(self) -> bytes:
        return self.encode(b"\xff" * self.page, PAGE_CONTENT)

    def table_sector(self, table: bytes, sector: int, copy: int, piece: int) -> bytes:
        """Return the data area."""
        sequence, table_crc = struct.unpack("<I", table[16:20]) + struct.unpack("<I", table[-4:])
        head = SECTOR_HEAD.pack(MAGIC, 1, sector, copy, piece, 0, sequence, table_crc)
        return (head + table[piece * self.room:][:self.room]).ljust(self.page, b"\xff")


def small_part(dies: int) -> Part:
    return Part(0x92, dies, 512, 16, 492 * dies, free=slice(6, 8), marker=slice(0, 6),
                checksum=slice(8, 11), parity=slice(11, 16), strength=3, field=0x201B)


PARTS = {
    "hn29v25611a": Part(0x9A, 1, 2048, 64, 246, free=slice(0, 32), marker=slice(32, 38),
                        checksum=slice(45, 49), parity=slice(49, 64), strength=8, field=0x8003),
    "hn29w12814a": small_part(2),
    "hn29w6411a": small_part(1),
}


def crc(data: bytes) -> int:
    return zlib.crc32(data) ^ 0xFFFFFFFF


def seal(table: bytes) -> bytes:
    return table[:1428] + struct.pack("<I", zlib.crc32(table[:1428]))


def entries(table: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{POOL}H", table, 20)


def stand_ins(table: bytes) -> dict[int, int]:
    """Return the sector of each home that is replaced."""
    return {entry % GROWN: HOMES + slot for slot, entry in enumerate(entries(table))
            if entry < 2 * GROWN}


def bad_blocks(table: bytes) -> list[int]:
    return [block for block in range(1024) if table[1300 + block // 8] >> block % 8 & 1]


def is_valid(table: bytes, part: Part, die: int) -> bool:
    *identity, flags, zero, sequence = TABLE_HEAD.unpack_from(table)
    named = [entry for entry in entries(table) if entry < GROWN_BAD]
    return (table == seal(table) and identity == [MAGIC, 1, part.device_id, part.dies, die] and
            flags <= 1 and not zero and 1 <= sequence <= 0x7FFFFFFF and
            all(entry < 2 * GROWN and entry % GROWN < HOMES for entry in named) and
            len(stand_ins(table)) == len(named) and
            all(block < part.blocks and not die for block in bad_blocks(table)))

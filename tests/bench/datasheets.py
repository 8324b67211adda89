# SPDX-License-Identifier: GPL-2.0-only
"""The datasheets' typical times, in microseconds, and the floors that follow from them.

They are written out here again, and not taken from a simulator, so that a
simulator that runs too fast shows as a figure below its floor.
"""
from dataclasses import dataclass, replace
from typing import Union


@dataclass(frozen=True)
class SectorChip:
    """An AND or superAND part."""
    part: str
    family: str
    title: str
    data_bytes: int
    spare_bytes: int
    byte_time: float
    first_access: float
    program: float
    erase: float
    dies: int = 1
    reset: float = 0

    @property
    def transfer(self) -> float:
        return (self.data_bytes + self.spare_bytes) * self.byte_time

    @property
    def read_floor(self) -> float:
        """One sector."""
        return self.first_access + self.transfer

    @property
    def write_floor(self) -> float:
        """One sector in each die."""
        return self.transfer + self.program

    @property
    def header_floor(self) -> float:
        """One of UBI's 64-byte headers."""
        return self.first_access + 64 * self.byte_time

    @property
    def probe_floor(self) -> float:
        """A reset, and one sector of table from each die."""
        return self.reset + self.dies * self.read_floor


@dataclass(frozen=True)
class NorChip:
    part: str
    title: str
    family: str = "nor"
    cycle: float = 0.09
    program: float = 11
    accelerated: float = 7
    erase: float = 500_000
    dies: int = 1
    suspend: float = 20

    def read_time(self, length: int) -> float:
        return length / 2 * self.cycle


HN29V25611A = SectorChip("hn29v25611a", "and", "HN29V25611A", 2048, 64, 0.05,
                         first_access=50, program=1000, erase=1000, reset=300)
HN29W12814A = SectorChip("hn29w12814a", "and", "HN29W12814A", 512, 16, 0.05,
                         first_access=5, program=300, erase=800, dies=2, reset=1000)
HN29W6411A = replace(HN29W12814A, part="hn29w6411a", title="HN29W6411A", dies=1)
SUPERAND_X8 = SectorChip("hn29v128a1a", "superand", "superAND x8", 2048, 0, 0.05,
                         first_access=80, program=1200, erase=2200)
SUPERAND_X16 = SectorChip("hn29v128a0a", "superand", "superAND x16", 2048, 0, 0.025,
                          first_access=80, program=1200, erase=2200)
SUPERAND_1V8 = SectorChip("hn29a128a1a", "superand", "superAND x8, 1.8 V", 2048, 0, 0.1,
                          first_access=150, program=2000, erase=3500)
HYNIX = NorChip("hy29lv320b", "HY29LV320")
# NEC's family manual gives no times. These are the Hynix part's.
NEC = NorChip("upd29f032204alb", "uPD29F032204AL")

# A 16 KiB eraseblock is two chip blocks in each die. Page 0 is erased first and only
# once, so its die takes eight sector erases and one block erase.
# The HN29W6411A has all four in one die.
ERASES_OF_16_KIB = {HN29W12814A: 9, HN29W6411A: 11}
NOR_SECTOR_BYTES = 65536

Chip = Union[SectorChip, NorChip]
CHIPS: tuple[Chip, ...] = (HN29V25611A, HN29W12814A, HN29W6411A, SUPERAND_X8, SUPERAND_X16,
                           SUPERAND_1V8, HYNIX, NEC)


def byte_floor(chip: Chip, job: str) -> float:
    """The least time for a byte of a long read, write or erase."""
    if isinstance(chip, NorChip):
        return {"read": chip.read_time(1), "write": chip.program / 2,
                "erase": chip.erase / NOR_SECTOR_BYTES}[job]
    if job == "erase" and chip in ERASES_OF_16_KIB:
        return ERASES_OF_16_KIB[chip] * chip.erase / 16384
    return {"read": chip.read_floor, "write": chip.write_floor / chip.dies,
            "erase": chip.erase}[job] / chip.data_bytes

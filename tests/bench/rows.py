# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's rows: what each needs measured, its floor and its target."""
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Callable, Iterator, Optional, Union

from datasheets import (HN29V25611A, HN29W12814A, HN29W12814A_BLOCK_BYTES,
                        HN29W12814A_BLOCK_FLOOR, HYNIX, NEC, SUPERAND_X8, SUPERAND_X16,
                        NorChip, SectorChip)

Chip = Union[SectorChip, NorChip]
Measurement = dict[str, int]

SPEED = "Speed"
READERS = "Reading NOR while it erases"
IDLE = "CPU idle"
STEADY = "Wear and transfer size"
CROSS_CHECK = "Cross-check with mtd_speedtest"
ABOVE = "Probe, UBI, UBIFS and the GPIO bus"
MEMORY = "Memory"
SECTIONS = (SPEED, READERS, IDLE, STEADY, CROSS_CHECK, ABOVE, MEMORY)

# Timer ticks fall differently in two runs of the same work.
NOISE_PERCENT = 0.2
CROSS_CHECK_PERCENT = 3


@dataclass
class Figure:
    """A row's outcome. Times are in microseconds."""
    text: str
    time: Optional[float] = None
    floor: Optional[float] = None
    kernel: str = ""
    kernel_time: Optional[float] = None
    target: str = ""
    target_time: Optional[float] = None
    met: bool = True

    @property
    def too_fast(self) -> bool:
        return bool(self.floor) and any(time is not None and time < self.floor
                                        for time in (self.time, self.kernel_time))


@dataclass
class Row:
    section: str
    name: str
    title: str
    needs: list[str]
    judge: Callable[..., Figure]

    def matches(self, pattern: str) -> bool:
        """Match a family, a part, a job or a whole name, by name or by shell pattern."""
        return fnmatchcase(f"/{self.name}/", f"*/{pattern.strip('/')}/*")


def show_time(us: float) -> str:
    if us >= 10_000:
        return f"{us / 1000:,.1f} ms"
    return f"{us:,.{1 if us >= 30 else 2 if us >= 1 else 3}f} us"


def per(measured: Measurement, unit_bytes: int) -> float:
    return measured["ns"] / 1000 * unit_bytes / measured["bytes"]


def kib_per_second(measured: Measurement) -> float:
    return 1e6 / per(measured, 1024)


def row(section: str, chip: Chip, job: str, title: str, needs: str,
        judge: Callable[..., Figure]) -> Row:
    """`needs` names measurements as SETUP/JOB; `judge` gets them in that order."""
    keys = [need.replace("/", f":{chip.part}/") for need in needs.split()]
    return Row(section, f"{chip.family}/{chip.part}/{job}", f"{chip.title} {title}", keys, judge)


def timed(time: float, floor: float, target: str = "", limit: Optional[float] = None,
          kernel: Optional[float] = None) -> Figure:
    return Figure(show_time(time), time, floor, "" if kernel is None else show_time(kernel),
                  kernel, target, limit, limit is None or time <= limit)


def speed(chip: SectorChip, job: str, unit: str, unit_bytes: int, floor: float,
          percent: Optional[int]) -> Row:
    def judge(ours: Measurement) -> Figure:
        if percent is None:
            return timed(per(ours, unit_bytes), floor)
        return timed(per(ours, unit_bytes), floor, f"{percent} %", floor * 100 / percent)

    return row(SPEED, chip, job, f"{job}, {unit}", f"plain/{job}", judge)


def sector_speeds() -> Iterator[Row]:
    for chip, targets in ((HN29V25611A, (90, 95, 95)), (SUPERAND_X8, (95, 95, 95)),
                          (SUPERAND_X16, (95, None, None))):
        floors = (chip.read_floor, chip.write_floor, chip.erase)
        for job, floor, percent in zip(("read", "write", "erase"), floors, targets):
            yield speed(chip, job, "a sector", chip.data_bytes, floor, percent)
    chip = HN29W12814A
    yield speed(chip, "read", "a sector", chip.data_bytes, chip.read_floor, 75)
    yield speed(chip, "write", "two sectors", 2 * chip.data_bytes, chip.write_floor, 85)
    yield speed(chip, "erase", "a block", HN29W12814A_BLOCK_BYTES, HN29W12814A_BLOCK_FLOOR, 90)


def nor_speeds(chip: NorChip) -> Iterator[Row]:
    def program(floor: float, times: float) -> Callable[..., Figure]:
        def judge(ours: Measurement, kernel: Measurement) -> Figure:
            figure = timed(per(ours, 2), floor, f"{times} x the kernel's", per(kernel, 2) / times,
                           per(kernel, 2))
            figure.text += f" ({per(kernel, 2) / per(ours, 2):.2f} x)"
            return figure
        return judge

    yield row(SPEED, chip, "read", "read, 512 bytes", "plain/read kernel_plain/read",
              lambda ours, kernel: timed(per(ours, 512), chip.read_time(512),
                                         kernel=per(kernel, 512)))
    yield row(SPEED, chip, "write", "program, a word", "plain/write kernel_plain/write",
              program(chip.program, 1.45))
    yield row(SPEED, chip, "write-acc", "program with ACC, a word", "acc/write kernel_plain/write",
              program(chip.accelerated, 2.1))
    yield row(SPEED, chip, "erase", "erase, a sector", "plain/erase kernel_plain/erase",
              lambda ours, kernel: timed(ours["ns"] / 1000, chip.erase, "within 1 %",
                                         chip.erase * 1.01, kernel["ns"] / 1000))


def nor_readers(chip: NorChip) -> Iterator[Row]:
    def mean(measured: Measurement) -> float:
        return measured["read_ns"] / 1000 / measured["reads"]

    def latency(job: str, title: str, setup: str, floor: float, limit: int) -> Row:
        return row(READERS, chip, f"read-{job}", f"32 bytes, {title}",
                   f"{setup}/{job} kernel_{setup}/{job}",
                   lambda ours, kernel: timed(mean(ours), floor, f"{limit} us", limit,
                                              mean(kernel)))

    def outcome(erase: Measurement) -> str:
        time = "starved" if erase["starved"] else show_time(erase["ns"] / 1000)
        return f"{time}, {erase['breaches']:,} breaches"

    def flooded_erase(ours: Measurement, kernel: Measurement) -> Figure:
        figure = timed(ours["ns"] / 1000, chip.erase, "1 s, no breach", 1e6, kernel["ns"] / 1000)
        figure.text, figure.kernel = outcome(ours), outcome(kernel)
        figure.met &= not ours["breaches"]
        return figure

    bus = chip.read_time(32)
    if chip is NEC:
        yield latency("other-bank", "other bank", "readers", bus, 5)
    yield latency("same-bank", "same bank", "readers", chip.suspend + bus, 150)
    # In a flood one suspend can serve several reads.
    yield latency("flood", "same bank, in a flood", "flood", bus, 150)
    yield row(READERS, chip, "erase-flood", "erase in that flood",
              "flood/flood kernel_flood/flood", flooded_erase)


def idle(chip: Chip, job: str) -> Row:
    def judge(wired: Measurement, polled: Measurement) -> Figure:
        with_pin, without = (100 * each["idle_ns"] / each["ns"] for each in (wired, polled))
        return Figure(f"{with_pin:.1f} % with the ready pin; {without:.1f} % without, at "
                      f"{100 * wired['ns'] / polled['ns']:.0f} % of the speed",
                      target="75 % with the pin", met=with_pin >= 75)

    return row(IDLE, chip, f"idle-{job}", job, f"plain/{job} polled/{job}", judge)


def against_plain(chip: Chip, setup: str, job: str, title: str, target: str, limit: float) -> Row:
    def judge(plain: Measurement, other: Measurement) -> Figure:
        change = 100 * (per(other, 1) / per(plain, 1) - 1)
        return Figure(f"{change:+.2f} % time a byte", target=target, met=change <= limit)

    return row(STEADY, chip, f"{setup}-{job}", f"{job}, {title}", f"plain/{job} {setup}/{job}",
               judge)


def cross_check(chip: Chip, job: str) -> Row:
    def judge(ours: Measurement, theirs: Measurement) -> Figure:
        here, there = kib_per_second(ours), theirs["kib_per_s"]
        return Figure(f"{here:,.0f} KiB/s here, {there:,} KiB/s there",
                      target=f"within {CROSS_CHECK_PERCENT} %",
                      met=abs(there / here - 1) <= CROSS_CHECK_PERCENT / 100)

    return row(CROSS_CHECK, chip, f"speedtest-{job}", job, f"plain/{job} speedtest/{job}", judge)


def kib_floor(chip: Chip, job: str) -> float:
    if isinstance(chip, NorChip):
        return chip.read_time(1024) if job == "read" else 512 * chip.program
    sectors = 1024 / chip.data_bytes
    return sectors * (chip.read_floor if job == "read" else chip.write_floor / chip.dies)


def throughput(chip: Chip, setup: str, job: str, title: str) -> Row:
    def judge(ours: Measurement) -> Figure:
        figure = timed(per(ours, 1024), kib_floor(chip, job))
        figure.text += f" ({kib_per_second(ours):,.0f} KiB/s)"
        return figure

    return row(ABOVE, chip, f"{setup}-{job}", f"{title} {job}, a KiB", f"{setup}/{job}", judge)


def ubi(chip: Chip) -> Iterator[Row]:
    header = chip.read_time(64) if isinstance(chip, NorChip) else chip.header_floor
    yield row(ABOVE, chip, "ubi-attach", "UBI attach", "ubi/attach",
              lambda ours: timed(ours["ns"] / 1000, 2 * ours["blocks"] * header))
    for job in ("write", "read"):
        yield throughput(chip, "ubi", job, "UBIFS")


def probe(chip: SectorChip) -> Row:
    return row(ABOVE, chip, "probe", "probe with a table", "worn/probe",
               lambda ours: timed(ours["ns"] / 1000, chip.probe_floor, "100 ms", 100_000))


def memory(chip: Chip) -> Iterator[Row]:
    def kept(ours: Measurement) -> Figure:
        kib = (ours["kept_bytes"] + ours["vmalloc_bytes"]) / 1024
        if not isinstance(chip, SectorChip) or chip.family != "and":
            return Figure(f"{kib:.1f} KiB")
        return Figure(f"{kib:.1f} KiB, and {ours['kept_bch_bytes'] / 1024:.1f} KiB for BCH",
                      target=f"{64 * chip.dies} KiB", met=kib < 64 * chip.dies)

    def allocations(*jobs: Measurement) -> Figure:
        count = sum(job["allocations"] for job in jobs)
        return Figure(str(count), target="0", met=not count)

    yield row(MEMORY, chip, "memory", "memory a chip", "size/memory", kept)
    yield row(MEMORY, chip, "allocations", "allocations in read, write and erase",
              "plain/read plain/write plain/erase", allocations)


def module_size(chip: Chip, module: str) -> Row:
    found = row(MEMORY, chip, f"size-{module}", "", f"size/{module.replace('-', '_')}",
                lambda ours: Figure(f"{ours['bytes'] // 1024} KiB"))
    found.title = f"{module}.ko, loaded"
    return found


def rows_of(chip: Chip) -> Iterator[Row]:
    """The rows that one part of each kind has."""
    is_nor = isinstance(chip, NorChip)
    for job in ("erase",) if is_nor else ("write", "erase"):
        yield idle(chip, job)
    for job in ("read", "write"):
        yield against_plain(chip, "tenfold", job, "transfers ten times as long", "no worse",
                            NOISE_PERCENT)
    # mtd_speedtest prints whole KiB/s, too coarse for a NOR erase.
    for job in ("read", "write") if is_nor else ("read", "write", "erase"):
        yield cross_check(chip, job)
    yield from ubi(chip)
    yield from memory(chip)


def unsorted_rows() -> Iterator[Row]:
    yield from sector_speeds()
    for nor in (HYNIX, NEC):
        yield from nor_speeds(nor)
        yield from nor_readers(nor)
    for chip in (HN29V25611A, HN29W12814A):
        yield probe(chip)
        for job in ("read", "write"):
            yield against_plain(chip, "worn", job, "617 bad sectors a die", "within 2 %", 2)
            yield throughput(chip, "gpio", job, "GPIO bus")
    for each in (HN29V25611A, HN29W12814A, SUPERAND_X8, HYNIX):
        yield from rows_of(each)
    for module in ("hitachi-and", "hitachi-and-mmio", "hitachi-and-gpio"):
        yield module_size(HN29W12814A, module)
    yield module_size(SUPERAND_X8, "superand")
    yield module_size(HYNIX, "nor29")


def all_rows() -> list[Row]:
    parts = [chip.part for chip in (HN29V25611A, HN29W12814A, SUPERAND_X8, SUPERAND_X16,
                                    HYNIX, NEC)]
    return sorted(unsorted_rows(), key=lambda each: (SECTIONS.index(each.section),
                                                     parts.index(each.name.split("/")[1])))

# SPDX-License-Identifier: GPL-2.0-only
"""What a row of the benchmark is, and what it gives."""
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Callable, Optional

from datasheets import Chip

Measurement = dict[str, int]

SLOW, FAST = "125mhz", "1ghz"
CLOCKS = {SLOW: "125 MHz", FAST: "1 GHz"}

SPEED = "Speed"
FILES = "Small reads, file systems and the probe"
WAITS = "Reading beside a long write or erase"
PEER = "Against the raw NAND stack"
READERS = "Reading NOR while it erases"
IDLE = "CPU idle"
STEADY = "Wear and transfer size"
CROSS_CHECK = "Cross-check with mtd_speedtest"
ABOVE = "UBI on the whole chip, and the GPIO bus"
MEMORY = "Memory"
SECTIONS = (SPEED, FILES, WAITS, PEER, READERS, IDLE, STEADY, CROSS_CHECK, ABOVE, MEMORY)

# Timer ticks fall differently in two runs of the same work.
NOISE_PERCENT = 0.2


@dataclass
class Figure:
    """A row's outcome. Times are in microseconds.

    `kernel` is the kernel's own driver.
    `simulator` is the share of the time that went into the simulator's own code.
    """
    text: str
    time: Optional[float] = None
    floor: Optional[float] = None
    kernel: str = ""
    kernel_time: Optional[float] = None
    target: str = ""
    target_time: Optional[float] = None
    met: bool = True
    simulator: Optional[float] = None

    @property
    def fails(self) -> bool:
        return self.too_fast or not self.met

    @property
    def too_fast(self) -> bool:
        return bool(self.floor) and any(time is not None and time < self.floor
                                        for time in (self.time, self.kernel_time))

    @property
    def share(self) -> Optional[float]:
        return self.floor / self.time if self.floor and self.time else None


@dataclass
class Row:
    section: str
    chip: Chip
    job: str
    clock: str
    title: str
    needs: list[str]
    judge: Callable[..., Figure]

    @property
    def name(self) -> str:
        return f"{self.job}/{self.clock}"

    def matches(self, pattern: str) -> bool:
        """Match a family, a part, a job, a clock or a whole name, by name or by shell pattern."""
        return fnmatchcase(f"/{self.name}/", f"*/{pattern.strip('/')}/*")

    def outcome(self, measured: dict[str, Measurement]) -> Figure:
        return self.judge(*(at_typical_times(measured[need], self.chip) for need in self.needs))


Result = tuple[Row, Figure]


def row(section: str, chip: Chip, job: str, title: str, needs: str,
        judge: Callable[..., Figure], clock: str = FAST) -> Row:
    """`needs` names measurements as SETUP/JOB; `judge` gets them in that order."""
    keys = [f"{need.replace('/', f':{chip.part}/')}/{clock}" for need in needs.split()]
    return Row(section, chip, f"{chip.family}/{chip.part}/{job}", clock, f"{chip.title} {title}",
               keys, judge)


def show_time(us: float) -> str:
    if us >= 10_000:
        return f"{us / 1000:,.1f} ms"
    return f"{us:,.{1 if us >= 30 else 2 if us >= 1 else 3}f} us"


def show_rate(byte_us: float) -> str:
    return f"{1 / byte_us:#.3g} MB/s"


def show_share(share: Optional[float]) -> str:
    return "" if share is None else f"{100 * share:.1f} %"


def at_typical_times(measured: Measurement, chip: Chip) -> Measurement:
    """Add `typical_ns`: the time if the chip's spread of times had averaged out exactly.

    That is what a floor of typical times bounds. The dies work at once, so they share the sum.
    """
    if "ns" not in measured:
        return measured
    return {**measured, "typical_ns": measured["ns"] - measured["spread_ns"] // chip.dies}


def per(measured: Measurement, unit_bytes: int) -> float:
    return measured["typical_ns"] / 1000 * unit_bytes / measured["bytes"]


def simulator_share(measured: Measurement) -> float:
    return measured["own_ns"] / measured["ns"]


def timed(time: float, floor: Optional[float], target: str = "", limit: Optional[float] = None,
          kernel: Optional[float] = None) -> Figure:
    return Figure(show_time(time), time, floor, "" if kernel is None else show_time(kernel),
                  kernel, target, limit, limit is None or time <= limit)


def rated(ours: Measurement, floor: float, percent: Optional[float] = None,
          kernel: Optional[Measurement] = None) -> Figure:
    """A transfer. `floor` is for one byte, and the target is `percent` of the floor's speed."""
    target = (f"{percent} %", floor * 100 / percent) if percent else ("", None)
    figure = timed(per(ours, 1), floor, *target, per(kernel, 1) if kernel else None)
    figure.text = show_rate(per(ours, 1))
    figure.kernel = show_rate(per(kernel, 1)) if kernel else ""
    figure.simulator = simulator_share(ours)
    return figure

# SPDX-License-Identifier: GPL-2.0-only
"""What a row of the benchmark is, and what it gives."""
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Callable, Optional, Union

from datasheets import NorChip, SectorChip

Chip = Union[SectorChip, NorChip]
Measurement = dict[str, int]

SLOW, FAST = "125mhz", "1ghz"
CLOCKS = {SLOW: "125 MHz", FAST: "1 GHz"}

SPEED = "Speed"
FILES = "Small reads, file systems and the probe"
PEER = "Against the raw NAND stack"
READERS = "Reading NOR while it erases"
IDLE = "CPU idle"
STEADY = "Wear and transfer size"
CROSS_CHECK = "Cross-check with mtd_speedtest"
ABOVE = "UBI on the whole chip, and the GPIO bus"
MEMORY = "Memory"
RELEASE = "Against the first release"
SECTIONS = (SPEED, FILES, PEER, READERS, IDLE, STEADY, CROSS_CHECK, ABOVE, MEMORY, RELEASE)

# Timer ticks fall differently in two runs of the same work.
NOISE_PERCENT = 0.2


@dataclass
class Figure:
    """A row's outcome. Times are in microseconds.

    `kernel` is the kernel's own driver. `cost` is what must not grow, if that is not `time`.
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
    cost: Optional[float] = None
    simulator: Optional[float] = None
    known_short: bool = False

    @property
    def expense(self) -> float:
        expense = self.time if self.cost is None else self.cost
        assert expense is not None
        return expense

    @property
    def fails(self) -> bool:
        return self.too_fast or not (self.met or self.known_short)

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


Result = tuple[Row, Figure]


def row(section: str, chip: Chip, job: str, title: str, needs: str,
        judge: Callable[..., Figure], clock: str = FAST) -> Row:
    """`needs` names measurements as SETUP/JOB; `judge` gets them in that order."""
    keys = [f"{need.replace('/', f':{chip.part}/')}/{clock}" for need in needs.split()]
    return Row(section, f"{chip.family}/{chip.part}/{job}", clock, f"{chip.title} {title}", keys,
               judge)


def show_time(us: float) -> str:
    if us >= 10_000:
        return f"{us / 1000:,.1f} ms"
    return f"{us:,.{1 if us >= 30 else 2 if us >= 1 else 3}f} us"


def show_rate(length: float, us: float) -> str:
    return f"{length / us:#.3g} MB/s"


def show_share(share: Optional[float]) -> str:
    return "" if share is None else f"{100 * share:.1f} %"


def per(measured: Measurement, unit_bytes: int) -> float:
    return measured["ns"] / 1000 * unit_bytes / measured["bytes"]


def simulator_share(measured: Measurement) -> float:
    return measured["own_ns"] / measured["ns"]


def timed(time: float, floor: Optional[float], target: str = "", limit: Optional[float] = None,
          kernel: Optional[float] = None) -> Figure:
    return Figure(show_time(time), time, floor, "" if kernel is None else show_time(kernel),
                  kernel, target, limit, limit is None or time <= limit)


def rated(ours: Measurement, unit_bytes: int, floor: float, target: str = "",
          limit: Optional[float] = None, kernel: Optional[Measurement] = None) -> Figure:
    """A transfer. `floor` and `limit` are times for `unit_bytes`."""
    figure = timed(per(ours, unit_bytes), floor, target, limit,
                   per(kernel, unit_bytes) if kernel else None)
    figure.text = show_rate(unit_bytes, per(ours, unit_bytes))
    figure.kernel = show_rate(unit_bytes, per(kernel, unit_bytes)) if kernel else ""
    figure.simulator = simulator_share(ours)
    return figure

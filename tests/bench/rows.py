# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's rows: what each needs measured, its floor and its target."""
from typing import Callable, Iterator, Optional

from datasheets import (HN29V25611A, HN29W12814A, HN29W12814A_BLOCK_BYTES,
                        HN29W12814A_BLOCK_FLOOR, HYNIX, NEC, SUPERAND_X8, SUPERAND_X16,
                        NorChip, SectorChip)
from figures import (ABOVE, CLOCKS, CROSS_CHECK, FAST, FILES, IDLE, MEMORY, NOISE_PERCENT, PEER,
                     READERS, SECTIONS, SLOW, SPEED, STEADY, Chip, Figure, Measurement, Row, per,
                     rated, row, show_rate, show_time, simulator_share, timed)
from release import against_release

CROSS_CHECK_PERCENT = 3
NOR_SECTOR_BYTES = 65536
MIB = 1 << 20

# Per cent of the floor's speed, for a read, a write and an erase.
SPEED_TARGETS = {
    (HN29V25611A, SLOW): (70, None, None),
    (HN29V25611A, FAST): (90, 95, 95),
    (HN29W12814A, SLOW): (40, 75, None),
    (HN29W12814A, FAST): (75, 85, 90),
    (SUPERAND_X8, SLOW): (85, None, None),
    (SUPERAND_X8, FAST): (95, 95, 95),
    (SUPERAND_X16, SLOW): (None, None, None),
    (SUPERAND_X16, FAST): (95, None, None),
}

# The measurement and the title of each way to read a MiB.
FILE_JOBS = {
    "dd": ("small/dd", "`dd bs=512`"),
    "mtdblock": ("small/mtdblock", "mtdblock read"),
    "ubifs-read": ("ubifs/read", "UBIFS read"),
    "jffs2-read": ("jffs2/read", "JFFS2 read"),
}

# Milliseconds at 125 MHz: the first release's, and how many times as fast it has to be.
FILE_TARGETS = {
    (HN29V25611A, "dd"): 1150 / 5,
    (HN29V25611A, "mtdblock"): 1150 / 5,
    (HN29V25611A, "ubifs-read"): 440 / 2.2,
    (HN29V25611A, "jffs2-read"): 1080 / 2.2,
    (HN29W12814A, "jffs2-read"): 860 / 1.6,
    (SUPERAND_X8, "dd"): 520 / 2.2,
    (SUPERAND_X8, "mtdblock"): 520 / 2.2,
}

# Rows that miss their targets, for the reasons in README.md, and the most that each may cost.
SHORTFALLS = {
    "and/hn29w12814a/write/125mhz": 480,
    "and/hn29v25611a/peer-cpu-write/125mhz": 210,
    "and/hn29w12814a/peer-cpu-write/125mhz": 190,
    "and/hn29v25611a/peer-fetches-jffs2-read/125mhz": 1.005,
    "and/hn29w12814a/peer-fetches-jffs2-read/125mhz": 1.005,
    "superand/hn29v128a0a/read/1ghz": 138.6,
    # These are multiples of the first release's time.
    **{f"{job}/1ghz": times for times, jobs in (
        (1.25, [f"and/{part}/release-gpio-{job}" for part in ("hn29v25611a", "hn29w12814a")
                for job in ("read", "write")]),
        (1.05, ["nor/hy29lv320b/release-read-flood", "nor/upd29f032204alb/release-read-flood"]),
        (1.03, ["nor/hy29lv320b/release-ubi-read", "nor/upd29f032204alb/release-read-other-bank"]),
        (1.01, ["and/hn29w12814a/release-ubi-write", "superand/hn29v128a1a/release-read",
                "superand/hn29v128a1a/release-ubi-read", "superand/hn29v128a0a/release-read",
                "nor/hy29lv320b/release-write-acc", "nor/upd29f032204alb/release-read-same-bank"]),
    ) for job in jobs},
}


def outcome_of(each: Row, measured: dict[str, Measurement]) -> Figure:
    figure = each.judge(*(measured[need] for need in each.needs))
    figure.known_short = each.name in SHORTFALLS and figure.expense <= SHORTFALLS[each.name]
    return figure


def speed(chip: SectorChip, clock: str, job: str, unit_bytes: int, floor: float,
          percent: Optional[int]) -> Row:
    def judge(ours: Measurement) -> Figure:
        if percent is None:
            return rated(ours, unit_bytes, floor)
        return rated(ours, unit_bytes, floor, f"{percent} %", floor * 100 / percent)

    return row(SPEED, chip, job, job, f"plain/{job}", judge, clock)


def sector_speeds() -> Iterator[Row]:
    for (chip, clock), (read, write, erase) in SPEED_TARGETS.items():
        yield speed(chip, clock, "read", chip.data_bytes, chip.read_floor, read)
        yield speed(chip, clock, "write", chip.dies * chip.data_bytes, chip.write_floor, write)
        if chip is HN29W12814A:
            yield speed(chip, clock, "erase", HN29W12814A_BLOCK_BYTES, HN29W12814A_BLOCK_FLOOR,
                        erase)
        else:
            yield speed(chip, clock, "erase", chip.data_bytes, chip.erase, erase)


def nor_speeds(chip: NorChip, clock: str) -> Iterator[Row]:
    def program(floor: float, times: float) -> Callable[..., Figure]:
        def judge(ours: Measurement, kernel: Measurement) -> Figure:
            target = (f"{times} x the kernel's", per(kernel, 2) / times) if clock == FAST else ()
            figure = rated(ours, 2, floor, *target, kernel=kernel)
            # Single cycles take a way through the simulator that has no time to count.
            figure.simulator = None
            return figure
        return judge

    yield row(SPEED, chip, "read", "read", "plain/read kernel_plain/read",
              lambda ours, kernel: rated(ours, 512, chip.read_time(512), kernel=kernel), clock)
    yield row(SPEED, chip, "write", "write", "plain/write kernel_plain/write",
              program(chip.program, 1.45), clock)
    yield row(SPEED, chip, "write-acc", "write with ACC", "acc/write kernel_plain/write",
              program(chip.accelerated, 2.1), clock)
    yield row(SPEED, chip, "erase", "erase", "plain/erase kernel_plain/erase",
              lambda ours, kernel: rated(ours, NOR_SECTOR_BYTES, chip.erase, "within 1 %",
                                         chip.erase * 1.01, kernel), clock)


def waited(ours: Measurement, floor: Optional[float] = None, limit_ms: int = 0) -> Figure:
    figure = timed(ours["ns"] / 1000, floor, *((f"{limit_ms} ms", 1000 * limit_ms)
                                               if limit_ms else ()))
    figure.simulator = simulator_share(ours)
    return figure


def file_rows(chip: SectorChip, clock: str) -> Iterator[Row]:
    def reader(limit_ms: Optional[float]) -> Callable[..., Figure]:
        target = (show_rate(MIB, 1000 * limit_ms), 1000 * limit_ms) if limit_ms else ()
        return lambda ours: rated(ours, MIB, 1024 * kib_floor(chip, "read"), *target)

    for job, (need, title) in FILE_JOBS.items():
        yield row(FILES, chip, job, title, need,
                  reader(FILE_TARGETS.get((chip, job)) if clock == SLOW else None), clock)
    for system in ("ubifs", "jffs2"):
        yield row(FILES, chip, f"{system}-mount", f"{system.upper()} mount", f"{system}/mount",
                  waited, clock)
    if chip.family == "and":
        yield row(FILES, chip, "probe", "probe", "worn/probe",
                  lambda ours: waited(ours, chip.probe_floor, 100), clock)


def peer_rows(chip: SectorChip) -> Iterator[Row]:
    def cpu_ns(measured: Measurement) -> float:
        busy = measured["ns"] - measured["idle_ns"] - measured["bus_ns"] - measured["own_ns"]
        return busy / measured["bytes"]

    def cpu(ours: Measurement, peer: Measurement) -> Figure:
        return Figure(f"{cpu_ns(ours):.0f}", kernel=f"{cpu_ns(peer):.0f}", target="less",
                      met=cpu_ns(ours) < cpu_ns(peer), cost=cpu_ns(ours))

    def fetches(ours: Measurement, peer: Measurement) -> Figure:
        return Figure(f"{ours['fetches']:,}", kernel=f"{peer['fetches']:,}", target="no more",
                      met=ours["fetches"] <= peer["fetches"],
                      cost=ours["fetches"] / peer["fetches"])

    jobs = {"read": ("plain/read", "read"), "write": ("plain/write", "write"), **FILE_JOBS}
    for job, (need, title) in jobs.items():
        needs = f"{need} peer_{need}"
        yield row(PEER, chip, f"peer-cpu-{job}", f"{title}, ns of CPU a byte", needs, cpu, SLOW)
        if job != "write":
            yield row(PEER, chip, f"peer-fetches-{job}", f"{title}, pages fetched", needs,
                      fetches, SLOW)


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
                      target="75 % with the pin", met=with_pin >= 75, cost=100 - with_pin)

    return row(IDLE, chip, f"idle-{job}", job, f"plain/{job} polled/{job}", judge)


def against_plain(chip: Chip, setup: str, job: str, title: str, target: str, limit: float) -> Row:
    def judge(plain: Measurement, other: Measurement) -> Figure:
        change = 100 * (per(other, 1) / per(plain, 1) - 1)
        return Figure(f"{change:+.2f} % time a byte", target=target, met=change <= limit)

    return row(STEADY, chip, f"{setup}-{job}", f"{job}, {title}", f"plain/{job} {setup}/{job}",
               judge)


def cross_check(chip: Chip, job: str) -> Row:
    def judge(ours: Measurement, theirs: Measurement) -> Figure:
        here, there = 1e6 / per(ours, 1024), theirs["kib_per_s"]
        return Figure(f"{here:,.0f} KiB/s here, {there:,} KiB/s there",
                      target=f"within {CROSS_CHECK_PERCENT} %",
                      met=abs(there / here - 1) <= CROSS_CHECK_PERCENT / 100)

    return row(CROSS_CHECK, chip, f"speedtest-{job}", job, f"plain/{job} speedtest/{job}", judge)


def kib_floor(chip: Chip, job: str) -> float:
    if isinstance(chip, NorChip):
        return chip.read_time(1024) if job == "read" else 512 * chip.program
    sectors = 1024 / chip.data_bytes
    return sectors * (chip.read_floor if job == "read" else chip.write_floor / chip.dies)


def throughput(chip: Chip, setup: str, job: str, title: str, clock: str = FAST) -> Row:
    return row(ABOVE, chip, f"{setup}-{job}", f"{title} {job}", f"{setup}/{job}",
               lambda ours: rated(ours, 1024, kib_floor(chip, job)), clock)


def ubi(chip: Chip) -> Iterator[Row]:
    header = chip.read_time(64) if isinstance(chip, NorChip) else chip.header_floor
    yield row(ABOVE, chip, "ubi-attach", "UBI attach", "ubi/attach",
              lambda ours: waited(ours, 2 * ours["blocks"] * header))
    for job in ("write", "read"):
        yield throughput(chip, "ubi", job, "UBIFS `cp`,")


def memory(chip: Chip) -> Iterator[Row]:
    def kept(ours: Measurement) -> Figure:
        kib = (ours["kept_bytes"] + ours["vmalloc_bytes"]) / 1024
        if not isinstance(chip, SectorChip) or chip.family != "and":
            return Figure(f"{kib:.1f} KiB", cost=kib)
        return Figure(f"{kib:.1f} KiB, and {ours['kept_bch_bytes'] / 1024:.1f} KiB for BCH",
                      target=f"{64 * chip.dies} KiB", met=kib < 64 * chip.dies, cost=kib)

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
    for clock in CLOCKS:
        for nor in (HYNIX, NEC):
            yield from nor_speeds(nor, clock)
        for chip in (HN29V25611A, HN29W12814A, SUPERAND_X8):
            yield from file_rows(chip, clock)
    for nor in (HYNIX, NEC):
        yield from nor_readers(nor)
    for chip in (HN29V25611A, HN29W12814A):
        yield from peer_rows(chip)
        for job in ("read", "write"):
            yield against_plain(chip, "worn", job, "617 bad sectors a die", "within 2 %", 2)
            for clock in CLOCKS:
                yield throughput(chip, "gpio", job, "GPIO bus", clock)
    for each in (HN29V25611A, HN29W12814A, SUPERAND_X8, HYNIX):
        yield from rows_of(each)
    for module in ("hitachi-and", "hitachi-and-mmio", "hitachi-and-gpio"):
        yield module_size(HN29W12814A, module)
    yield module_size(SUPERAND_X8, "superand")
    yield module_size(HYNIX, "nor29")


def all_rows() -> list[Row]:
    parts = [chip.part for chip in (HN29V25611A, HN29W12814A, SUPERAND_X8, SUPERAND_X16,
                                    HYNIX, NEC)]
    rows = list(unsorted_rows())
    return sorted([*rows, *against_release(rows)],
                  key=lambda each: (SECTIONS.index(each.section), each.clock == FAST,
                                    parts.index(each.name.split("/")[1])))

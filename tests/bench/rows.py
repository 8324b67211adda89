# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's rows: what each needs measured, its floor and its target."""
from typing import Callable, Iterator, Optional

from datasheets import (CHIPS, HN29V25611A, HN29W12814A, HYNIX, NEC, SUPERAND_X8, Chip, NorChip,
                        SectorChip, byte_floor)
from figures import (ABOVE, CLOCKS, CROSS_CHECK, FAST, FILES, IDLE, MEMORY, NOISE_PERCENT, PEER,
                     READERS, SECTIONS, SLOW, SPEED, STEADY, WAITS, Figure, Measurement, Row, per,
                     rated, row, show_time, simulator_share, timed)
from targets import (BRIEF_IDLE_PERCENT, CROSS_CHECK_PERCENT, FILE_PERCENT, FLOODED_PERCENT,
                     IDLE_PERCENT, NOR_WRITE_TIMES, PEER_CPU_PERCENT, PEER_FETCH_PERCENT, PROBE_MS,
                     SPEED_PERCENT, WORST_WAIT_MS)

# The measurement and the title of each way to read a MiB.
FILE_JOBS = {
    "dd": ("small/dd", "`dd bs=512`"),
    "mtdblock": ("small/mtdblock", "mtdblock read"),
    "ubifs-read": ("ubifs/read", "UBIFS read"),
    "jffs2-read": ("jffs2/read", "JFFS2 read"),
}


def speeds(chip: Chip, clock: str) -> Iterator[Row]:
    def speed(job: str, percent: Optional[float]) -> Row:
        needs = f"plain/{job}" + (f" kernel_plain/{job}" if isinstance(chip, NorChip) else "")
        return row(SPEED, chip, job, job, needs,
                   lambda ours, *kernel: rated(ours, byte_floor(chip, job), percent, *kernel),
                   clock)

    read, write, erase = SPEED_PERCENT[chip, clock]
    yield speed("read", read)
    if isinstance(chip, NorChip):
        yield nor_write(chip, clock, "write", "write", "plain", chip.program)
        yield nor_write(chip, clock, "write-acc", "write with ACC", "acc", chip.accelerated)
    else:
        yield speed("write", write)
    yield speed("erase", erase)


def nor_write(chip: NorChip, clock: str, job: str, title: str, setup: str, word_us: float) -> Row:
    times = NOR_WRITE_TIMES[job, clock]

    def judge(ours: Measurement, kernel: Measurement) -> Figure:
        figure = rated(ours, word_us / 2, kernel=kernel)
        figure.target, figure.target_time = f"{times} x the kernel's", per(kernel, 1) / times
        figure.met = per(ours, 1) <= figure.target_time
        # Single cycles take a way through the simulator that has no time to count.
        figure.simulator = None
        return figure

    return row(SPEED, chip, job, title, f"{setup}/write kernel_plain/write", judge, clock)


def wait_rows(chip: Chip, job: str) -> Iterator[Row]:
    def worst(ours: Measurement) -> Figure:
        us = ours["worst_read_ns"] / 1000
        return Figure(f"{us / 1000:.2f} ms", us, target=f"{WORST_WAIT_MS} ms",
                      met=us <= 1000 * WORST_WAIT_MS and not ours["starved"])

    def progress(ours: Measurement) -> Figure:
        figure = rated(ours, byte_floor(chip, job), FLOODED_PERCENT)
        figure.text += f", {ours['reads']:,} reads"
        figure.met &= not ours["starved"]
        return figure

    yield row(WAITS, chip, f"wait-{job}", f"{job}, worst read beside it", f"waits/{job}", worst,
              SLOW)
    yield row(WAITS, chip, f"flooded-{job}", f"{job}, beside reads without pause",
              f"waits/flooded-{job}", progress, SLOW)


def waited(ours: Measurement, floor: Optional[float] = None, limit_ms: int = 0) -> Figure:
    figure = timed(ours["ns"] / 1000, floor, *((f"{limit_ms} ms", 1000 * limit_ms)
                                               if limit_ms else ()))
    figure.simulator = simulator_share(ours)
    return figure


def file_rows(chip: SectorChip, clock: str) -> Iterator[Row]:
    def reader(percent: Optional[float]) -> Callable[..., Figure]:
        return lambda ours: rated(ours, byte_floor(chip, "read"), percent)

    for job, (need, title) in FILE_JOBS.items():
        yield row(FILES, chip, job, title, need,
                  reader(FILE_PERCENT[chip][job] if clock == SLOW else None), clock)
    for system in ("ubifs", "jffs2"):
        yield row(FILES, chip, f"{system}-mount", f"{system.upper()} mount", f"{system}/mount",
                  waited, clock)
    if chip.family == "and":
        yield row(FILES, chip, "probe", "probe", "worn/probe",
                  lambda ours: waited(ours, chip.probe_floor, PROBE_MS[clock]), clock)


def peer_rows(chip: SectorChip) -> Iterator[Row]:
    def cpu_ns(measured: Measurement) -> float:
        busy = measured["ns"] - measured["idle_ns"] - measured["bus_ns"] - measured["own_ns"]
        return busy / measured["bytes"]

    def cpu(percent: int) -> Callable[..., Figure]:
        return lambda ours, peer: Figure(
            f"{cpu_ns(ours):.0f}", kernel=f"{cpu_ns(peer):.0f}", target=f"at most {percent} %",
            met=100 * cpu_ns(ours) <= percent * cpu_ns(peer))

    def fetches(ours: Measurement, peer: Measurement) -> Figure:
        return Figure(f"{ours['fetches']:,}", kernel=f"{peer['fetches']:,}",
                      target=f"at most {PEER_FETCH_PERCENT} %",
                      met=100 * ours["fetches"] <= PEER_FETCH_PERCENT * peer["fetches"])

    jobs = {"read": ("plain/read", "read"), "write": ("plain/write", "write"), **FILE_JOBS}
    for job, (need, title) in jobs.items():
        needs = f"{need} peer_{need}"
        yield row(PEER, chip, f"peer-cpu-{job}", f"{title}, ns of CPU a byte", needs,
                  cpu(PEER_CPU_PERCENT["write" if job == "write" else "read"]), SLOW)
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
    least = BRIEF_IDLE_PERCENT if (chip, job) == (HN29W12814A, "write") else IDLE_PERCENT

    def judge(wired: Measurement, polled: Measurement) -> Figure:
        with_pin, without = (100 * each["idle_ns"] / each["ns"] for each in (wired, polled))
        return Figure(f"{with_pin:.1f} % with the ready pin; {without:.1f} % without, at "
                      f"{100 * wired['ns'] / polled['ns']:.0f} % of the speed",
                      target=f"{least} % with the pin", met=with_pin >= least)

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

    return row(CROSS_CHECK, chip, f"speedtest-{job}", job, f"speedtest/{job} speedtest/its-{job}",
               judge)


def throughput(chip: Chip, setup: str, job: str, title: str, clock: str = FAST) -> Row:
    return row(ABOVE, chip, f"{setup}-{job}", f"{title} {job}", f"{setup}/{job}",
               lambda ours: rated(ours, byte_floor(chip, job)), clock)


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
            return Figure(f"{kib:.1f} KiB")
        bch = ours["kept_bch_bytes"] / 1024
        return Figure(f"{kib + bch:.1f} KiB, of which {bch:.1f} for BCH",
                      target=f"{64 * chip.dies} KiB besides", met=kib < 64 * chip.dies)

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
    for each, clock in SPEED_PERCENT:
        yield from speeds(each, clock)
    for each in CHIPS:
        for job in ("write", "erase"):
            yield from wait_rows(each, job)
    for clock in CLOCKS:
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
    return sorted(unsorted_rows(), key=lambda each: (SECTIONS.index(each.section),
                                                     each.clock == FAST, CHIPS.index(each.chip)))

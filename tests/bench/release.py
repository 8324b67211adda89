# SPDX-License-Identifier: GPL-2.0-only
"""The first release's figures at 1 GHz, which none may fall behind.

The HN29W12814A's erase is left out: it has become slower to spare the chip.
"""
from typing import Iterator

from figures import FAST, NOISE_PERCENT, RELEASE, Figure, Measurement, Row

# Microseconds, for the unit that the row's floor has.
TIMES = {
    "hn29v25611a": {
        "read": 164.1, "write": 1119.1, "erase": 1008.5, "probe": 49_300, "gpio-read": 1794.1,
        "gpio-write": 2205.9, "ubi-attach": 101_200, "ubi-write": 704.2, "ubi-read": 204.2},
    "hn29w12814a": {
        "read": 40.8, "write": 371.2, "probe": 23_900, "gpio-read": 1868.7, "gpio-write": 2103.9,
        "ubi-attach": 91_700, "ubi-write": 514.9, "ubi-read": 100.3},
    "hn29v128a1a": {
        "read": 189.1, "write": 1316.8, "erase": 2212.8, "ubi-attach": 33_300,
        "ubi-write": 1009.9, "ubi-read": 280.8},
    "hn29v128a0a": {"read": 137.9, "write": 1265.6, "erase": 2212.8},
    "hy29lv320b": {
        "read": 23.84, "write": 12.12, "write-acc": 8.11, "erase": 503_100,
        "read-same-bank": 32.2, "read-flood": 132.5, "erase-flood": 633_400,
        "ubi-attach": 5223.7, "ubi-write": 6755.1, "ubi-read": 393.3},
    "upd29f032204alb": {
        "read": 23.86, "write": 12.19, "write-acc": 8.22, "erase": 503_200,
        "read-other-bank": 2.15, "read-same-bank": 31.0, "read-flood": 131.1,
        "erase-flood": 626_300},
}

# Per cent of the time, with the ready pin.
IDLE = {
    "hn29v25611a": {"idle-write": 85.5, "idle-erase": 98.7},
    "hn29w12814a": {"idle-write": 75.1, "idle-erase": 97.5},
    "hn29v128a1a": {"idle-write": 90.7, "idle-erase": 99.2},
    "hy29lv320b": {"idle-erase": 99.3},
}

MEMORY_KIB = {"hn29v25611a": 22.8, "hn29w12814a": 27.3, "hn29v128a1a": 12.5, "hy29lv320b": 9.6}
MORE_KIB = 16


def compare(now: Row, then: float, limit: float, unit: str, target: str) -> Row:
    def judge(*measured: Measurement) -> Figure:
        cost = now.judge(*measured).expense
        return Figure(f"{cost:,.2f} {unit}, was {then:,.2f}", target=target, met=cost <= limit,
                      cost=cost / then)

    place, _, job = now.job.rpartition("/")
    return Row(RELEASE, f"{place}/release-{job}", FAST, now.title, now.needs, judge)


def against_release(rows: list[Row]) -> Iterator[Row]:
    for each in (each for each in rows if each.clock == FAST):
        _, part, job = each.job.split("/")
        if time := TIMES[part].get(job):
            yield compare(each, time, time * (1 + NOISE_PERCENT / 100), "us", "no worse")
        elif idle := IDLE.get(part, {}).get(job):
            yield compare(each, 100 - idle, 100 - idle + NOISE_PERCENT, "% busy", "no worse")
        elif job == "memory":
            yield compare(each, MEMORY_KIB[part], MEMORY_KIB[part] + MORE_KIB, "KiB",
                          f"{MORE_KIB} KiB more")

# SPDX-License-Identifier: GPL-2.0-only
"""Runs ./hitachi-and-image, and makes sample dumps. A script's arguments are PART and SEED."""
import random
import re
import subprocess
import sys
from pathlib import Path

import and_format as fmt
import samples

NAME = sys.argv[1]
PART = fmt.PARTS[NAME]
SECTOR, DIE = PART.sector, fmt.SECTORS * PART.sector
RNG = random.Random(sys.argv[2])
OUT = Path("out")


def tool(*arguments, **options):
    """Arguments that are bytes become files."""
    words = []
    for number, argument in enumerate(arguments):
        if not isinstance(argument, str):
            Path(f"file{number}").write_bytes(argument)
        words.append(argument if isinstance(argument, str) else f"file{number}")
    OUT.unlink(missing_ok=True)
    return subprocess.run(["./hitachi-and-image", *words], capture_output=True, text=True,
                          errors="replace", **options)


def made(*arguments, says="^$"):
    done = tool(*arguments, "out")
    assert done.returncode == 0 and re.search(says, done.stderr), done
    return OUT.read_bytes()


def reads(*arguments, says="^$"):
    same = made("extract", *arguments, says=says) == IMAGE
    assert same, "the image differs"


def refuses(cause, *arguments, command="extract", **options):
    done = tool(command, *arguments, "out", **options)
    assert done.returncode == 1 and re.search(cause, done.stderr) and not OUT.exists(), done


def through(data, *command):
    return subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout


def objcopy(data, *options):
    Path("in").write_bytes(data)
    subprocess.run(["objcopy", "-I", "binary", *options, "in", "converted"], check=True)
    return Path("converted").read_bytes()


def sectors(data):
    return [data[at:at + SECTOR] for at in range(0, len(data), SECTOR)]


def split(data):
    return (b"".join(sector[:PART.page] for sector in sectors(data)),
            b"".join(sector[PART.page:] for sector in sectors(data)))


def record(lead, body, total):
    return lead + (body + bytes([total - sum(body) & 255])).hex().upper().encode() + b"\n"


def sparse_srec(data):
    """As a programmer writes it that leaves out FFh, and ends with a count."""
    runs = [(at, data[at:at + 48].rstrip(b"\xff")) for at in range(0, len(data), 48)]
    lines = [record(b"S3", bytes([len(run) + 5]) + at.to_bytes(4, "big") + run, 255)
             for at, run in runs if run]
    return b"".join(lines) + record(b"S6", b"\4" + len(lines).to_bytes(3, "big"), 255)


def without_tables(dump):
    return b"".join(b"\xff" * SECTOR if sector.startswith(fmt.MAGIC) else sector
                    for sector in sectors(dump))


def used(dump):
    """As after flash_erase and nandwrite: the blank homes have lost their markers."""
    fresh = PART.fresh_sector()
    return b"".join(b"\xff" * SECTOR if sector == fresh and at % fmt.SECTORS < fmt.HOMES else sector
                    for at, sector in enumerate(sectors(dump)))


FRESH = samples.fresh(PART, "700", "40")
IMAGE = RNG.randbytes(600 * PART.page)
DUMP = used(made("build", FRESH, IMAGE))
IMAGE = IMAGE.ljust(fmt.HOMES * PART.dies * PART.page, b"\xff")
TABLE = made("save-table", DUMP)

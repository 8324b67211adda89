# SPDX-License-Identifier: GPL-2.0-only
"""Raw dumps for the tests of hitachi-and-image, on standard output.

samples.py PART fresh FIRST-BAD COUNT           a new chip with COUNT bad sectors in each die
samples.py PART flip DUMP SECTORS FEWEST MOST   flip that many bits under the code, in the
                                                first sectors of die 0
"""
import random
import sys
from pathlib import Path

import and_format as fmt


def fresh(part: fmt.Part, first_bad: str, count: str) -> bytes:
    rng = random.Random(first_bad)
    sectors = [part.fresh_sector()] * fmt.SECTORS * part.dies
    for die in range(part.dies):
        others = rng.sample(range(int(first_bad) + 1, fmt.SECTORS), int(count) - 1)
        for sector in [int(first_bad), *others]:
            sectors[die * fmt.SECTORS + sector] = rng.choice(
                (bytes(part.sector), b"\xff" * part.sector, rng.randbytes(part.sector)))
    return b"".join(sectors)


def flip(part: fmt.Part, path: str, sectors: str, fewest: str, most: str) -> bytes:
    rng, dump = random.Random(fewest), bytearray(Path(path).read_bytes())
    first_check = 8 * (part.page + part.checksum.start)
    check_bits = range(first_check, 8 * part.sector - -(part.generator.bit_length() - 1) % 8)
    # Half of the sectors get their flips among the check bits and the data's two ends.
    choices = ([*range(8 * part.page), *check_bits],
               [*range(8), *range(8 * part.page - 8, 8 * part.page), *check_bits])
    for sector in range(int(sectors)):
        for bit in rng.sample(choices[sector % 2], rng.randint(int(fewest), int(most))):
            dump[sector * part.sector + bit // 8] ^= 0x80 >> bit % 8
    return dump


if __name__ == "__main__":
    name, action, *arguments = sys.argv[1:]
    sys.stdout.buffer.write({"fresh": fresh, "flip": flip}[action](fmt.PARTS[name], *arguments))

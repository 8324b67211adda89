# SPDX-License-Identifier: GPL-2.0-only
"""compare.py CPU SEED [COMPILER...]: judge.c agrees with plain polynomial arithmetic."""
import sys
from functools import reduce
from itertools import combinations
from pathlib import Path
from random import Random
from typing import Iterator

HERE = Path(__file__).resolve().parent
sys.path += [str(HERE.parent / "format"), str(HERE.parents[1])]

from and_format import (PAGE_CONTENT, PARTS, Part, carryless_product, crc,  # noqa: E402
                        minimal_polynomial, remainder)
from runner.cpus import CPUS, build  # noqa: E402
from runner.host import Error, run  # noqa: E402

ALIGNMENTS = 4


def product(factors: tuple[int, ...]) -> int:
    return reduce(carryless_product, factors)


def divisor_factors(part: Part) -> tuple[int, ...]:
    """Those of the 4-bit code, or of the whole code if that is weaker."""
    return tuple(minimal_polynomial(power, part.field)
                 for power in range(1, 2 * min(part.strength, 4), 2))


def error_patterns(part: Part, random: Random) -> Iterator[int]:
    """Yield polynomials over the data and the check bytes, whose last bit is the term 1."""
    check_bits = 8 * (part.oob - part.checksum.start)
    bits = 8 * part.page + check_bits
    factors = divisor_factors(part)

    def flips(places: range, count: int) -> int:
        return sum(1 << place for place in random.sample(places, count))

    yield 0
    # Each byte that is not part of a whole word at some alignment.
    for byte in (*range(check_bits // 8 + 36), *range(bits // 8 - 8, bits // 8)):
        yield flips(range(max(8 * byte, 1), 8 * byte + 8), 1)
    for count in (*range(1, 11), 16, 100):
        yield flips(range(1, bits), count)
        # In one bit of several words, where a sum of the words would lose them.
        yield flips(range(random.randrange(1, 33), bits, 32), count)
        yield (2**count - 1) << random.randrange(1, bits - count)
    # These change one bit of the remainder each: dividing by x undoes the division's shift.
    divisor = product(factors)
    errors = divisor ^ 1
    for _ in range(divisor.bit_length() - 1):
        errors >>= 1
        errors ^= divisor * (errors & 1)
        yield errors
    # Only the multiples of all the factors may pass, wherever they lie.
    for count in range(1, len(factors) + 1):
        for multiple in map(product, combinations(factors, count)):
            room = bits - multiple.bit_length()
            yield from (multiple << shift for shift in (1, check_bits - 7, room))
            yield carryless_product(random.getrandbits(room) << 1, multiple)


def damaged(part: Part, sector: bytes, errors: int) -> bytes:
    gap = part.checksum.start
    mask = errors.to_bytes(part.sector - gap, "big")
    return bytes(a ^ b for a, b in zip(sector, mask[:part.page] + bytes(gap) + mask[part.page:]))


def compare(name: str, command: list[str], random: Random) -> None:
    part = PARTS[name]
    divisor = product(divisor_factors(part))
    sectors, answers = [], []
    for errors in error_patterns(part, random):
        good = part.encode(random.randbytes(part.page), PAGE_CONTENT)
        read = damaged(part, good, errors)
        flips = errors.bit_count() if errors.bit_count() <= part.strength else -1
        sectors.append(read)
        answers += [f"clean={int(not remainder(errors, divisor))} flips={flips} "
                    f"corrected={crc(read if flips < 0 else good):08x} "
                    f"encoded={crc(part.encode(read[:part.page], PAGE_CONTENT)):08x}"] * ALIGNMENTS

    Path("sectors").write_bytes(b"".join(sectors))
    lines = run("timeout", "--verbose", "120", *command, name, "sectors").splitlines()
    for index, (line, answer) in enumerate(zip(lines, answers, strict=True)):
        if line != answer:
            raise Error(f"{name}, sector {index // ALIGNMENTS} at offset {index % ALIGNMENTS}: "
                        f"'{line}', expected '{answer}'")
    print(f"{name}: {len(sectors)} sectors agree")


def main(cpu: str, seed: str, *suspect: str) -> None:
    command = build(CPUS[cpu], HERE / "judge.c", Path.cwd(), suspect=suspect)
    for name in ("hn29v25611a", "hn29w6411a"):
        compare(name, command, Random(seed))


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except Error as error:
        sys.exit(str(error))

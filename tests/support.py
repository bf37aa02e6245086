"""What several test files share."""

import gzip
import itertools
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from floatoracle.flags import ANY_FLAGS, ANY_NAN, ANY_RESULT
from floatoracle.formats import ieee_format
from floatoracle.kernels import Kernel

ROOT = Path(__file__).parents[1]
VECTORS = ROOT.parent / "shared" / "vectors"
needs_vectors = pytest.mark.skipif(
    not VECTORS.is_dir(), reason="the public vectors are not in ../shared/vectors"
)


def read_hex_lines(path):
    with gzip.open(path, "rt") as lines:
        return [[int(field, 16) for field in line.split()] for line in lines]


def awkward_bits(rng: random.Random, width):
    """Runs of ones, noise, or one on top of the other: written apart from the product's generators."""
    bits = 0
    for _ in range(rng.randrange(5)):
        bits ^= (1 << rng.randrange(width + 1)) - 1
    return bits ^ rng.getrandbits(rng.choice([0, 0, 2, rng.randrange(width + 1), width])) & (1 << width) - 1


def assert_oracles_agree(operation, context, columns):
    results, statuses = Kernel(operation, context)([np.array(column, np.uint64) for column in columns])
    for operands, result, status in zip(
        zip(*columns, strict=True), results.tolist(), statuses.tolist(), strict=True
    ):
        expected = operation(operands, context)
        if (result, status) == expected[:2]:
            continue
        shown = (operation.name, [hex(bits) for bits in operands], hex(result), status, expected, context)
        assert status & ANY_RESULT == expected.status & ANY_RESULT, shown
        assert status == expected.status or (status & expected.status & ANY_RESULT and status & ANY_FLAGS), (
            shown
        )
        assert status & ANY_RESULT or (status & ANY_NAN and context.to.decode(result).is_nan), shown


def ieee_formats(most_bits):
    return [ieee_format(e, m) for e in range(1, most_bits) for m in range(1, most_bits - e)]


def every_case(operation, fmt):
    """One column for each operand."""
    return list(zip(*itertools.product(range(1 << fmt.bits), repeat=len(operation.operands)), strict=True))


def as_fraction(fmt, bits):
    """A finite IEEE-style float or a fixed-point number, decoded apart from the oracle."""
    if not hasattr(fmt, "exponent_bits"):
        return Fraction(bits - (bits >> fmt.bits - 1 << fmt.bits if fmt.signed else 0), fmt.radix**fmt.places)
    fraction_bits = fmt.precision - 1
    field, fraction = divmod(bits % (1 << fmt.bits - 1), 1 << fraction_bits)
    magnitude = (Fraction(fraction, 1 << fraction_bits) + bool(field)) * Fraction(2) ** (
        max(field, 1) - fmt.bias
    )
    return -magnitude if bits >> fmt.bits - 1 else magnitude


def faulty_adder(*faults):
    """An adapter's body: NumPy's binary32 add, and then these statements on the bits `a`, `b` and `r`."""
    lines = "".join(f"    {fault}\n" for fault in faults)
    return (
        "import numpy as np\n"
        '@target.implements("add", format="binary32", batch=True)\n'
        "def add(a, b):\n"
        "    r = (a.view('f4') + b.view('f4')).view('u4')\n"
        f"{lines}"
        "    return r\n"
    )


FLUSHES = "r[r & 0x7F800000 == 0] &= 0x80000000"
SATURATES = "r[(r & 0x7FFFFFFF == 0x7F800000) & np.isfinite(a.view('f4')) & np.isfinite(b.view('f4'))] -= 1"


def splitmix(key, counter):
    """The generators' random word, in Python's integers."""
    word = (key + counter * 0x9E37_79B9_7F4A_7C15) % 2**64
    word = (word ^ word >> 30) * 0xBF58_476D_1CE4_E5B9 % 2**64
    word = (word ^ word >> 27) * 0x94D0_49BB_1331_11EB % 2**64
    return word ^ word >> 31

"""The solvers land on and beside boundaries, as measured with fractions, and their operands fit."""

import math
from fractions import Fraction
from functools import cache

import pytest

from floatfuzz.core.batch import to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions
from floatfuzz.generators.generator import Generator
from floatoracle.context import Context
from floatoracle.operations import OPERATIONS

HALF = Fraction(1, 2)
# Exponent bits and precision. The solvers are compiled for the first two, and run in Python for the last.
IEEE = {"binary32": (8, 24), "binary64": (11, 53), "binary128": (15, 113)}
EXACT = {
    "add": lambda a, b: a + b,
    "mul": lambda a, b: a * b,
    "div": lambda a, b: a / b,
    "fma": lambda a, b, c: a * b + c,
    "sqrt": lambda a: Fraction(math.isqrt(a.numerator * a.denominator << 800), a.denominator << 400),
}


def check_of(op, fmt, to=None):
    formats = Definitions()
    return Check("any", OPERATIONS[op], Context(formats.format(fmt), formats.format(to or fmt)))


@cache
def cases(op, fmt, to=None, count=4000):
    columns = Generator(check_of(op, fmt, to), 1, ["boundaries"]).sample(0, count)
    return list(zip(*map(to_operands, columns), strict=True))


def emin_of(fmt):
    return 2 - (1 << IEEE[fmt][0] - 1)


def value_of(fmt, bits):
    exponent_bits, p = IEEE[fmt]
    field, fraction = divmod(bits % (1 << exponent_bits + p - 1), 1 << p - 1)
    magnitude = (fraction + (bool(field) << p - 1)) * Fraction(2) ** (max(field, 1) + emin_of(fmt) - p)
    return -magnitude if bits >> exponent_bits + p - 1 else magnitude


def top_of(x):
    top = x.numerator.bit_length() - x.denominator.bit_length()
    return top - (abs(x) < Fraction(2) ** top)


def part_of_a_place(fmt, x):
    return abs(x) / Fraction(2) ** (max(top_of(x), emin_of(fmt)) - IEEE[fmt][1] + 1) % 1


def is_dense(fmt, bits):
    p = IEEE[fmt][1]
    return ((bits ^ bits >> 1) % (1 << p - 1)).bit_count() >= p // 3


def depth(distance):
    return -top_of(distance)


def solved(op, fmt, count=4000):
    """The operands and exact result of each case that has no zero in it."""
    for case in cases(op, fmt, count=count):
        values = [value_of(fmt, bits) for bits in case]
        if all(values) and (exact := EXACT[op](*values)):
            yield case, exact


def sides_reached(parts, bits):
    """Which of the four sides, of a midpoint and of a number, have a case within 2^-bits."""
    close = Fraction(1, 1 << bits)
    spans = {
        "over": (0, close),
        "short": (HALF - close, HALF),
        "past": (HALF, HALF + close),
        "under": (1 - close, 1),
    }
    return {name for name, (low, high) in spans.items() if any(low < part < high for part in parts)}


@pytest.mark.parametrize("fmt", ["binary64", "binary128"])
@pytest.mark.parametrize("op", ["mul", "div", "sqrt", "fma"])
def test_dense_operands_come_within_a_hair_of_each_side_of_each_boundary(op, fmt):
    dense = (exact for case, exact in solved(op, fmt, 2500) if all(is_dense(fmt, bits) for bits in case))
    assert len(sides_reached([part_of_a_place(fmt, exact) for exact in dense], IEEE[fmt][1] - 8)) == 4


@pytest.mark.parametrize("op", ["mul", "div"])
def test_dense_operands_come_close_to_a_tie_at_every_subnormal_precision(op):
    lost = {
        -126 - top_of(exact)
        for case, exact in solved(op, "binary32", 20_000)
        if all(is_dense("binary32", bits) for bits in case)
        and 0 < abs(part_of_a_place("binary32", exact) - HALF) < 2**-18
    }
    assert lost >= set(range(1, 24))


@pytest.mark.parametrize(("op", "deepest"), [("add", 22), ("mul", 21), ("fma", 50)])
def test_a_lone_sticky_bit_follows_a_tie_at_every_depth(op, deepest):
    past = (part_of_a_place("binary32", exact) - HALF for _, exact in solved(op, "binary32", 20_000))
    assert {depth(each) for each in past if each.numerator == 1} >= set(range(2, deepest + 1))


def test_addends_lie_every_gap_apart():
    fields = ((a >> 23 & 0xFF, b >> 23 & 0xFF) for a, b in cases("add", "binary32", count=100_000))
    assert {abs(a - b) for a, b in fields} >= set(range(254))


def test_fma_cancels_to_every_depth():
    depths = {
        top_of(value_of("binary32", a) * value_of("binary32", b)) - top_of(exact)
        for (a, b, _), exact in solved("fma", "binary32", 20_000)
    }
    assert depths >= set(range(46))


@pytest.mark.parametrize("fmt", ["binary64", "binary128"])
def test_remainders_are_a_hair_from_half_the_divisor_under_long_quotients(fmt):
    pairs = ([value_of(fmt, bits) for bits in case] for case in cases("remainder", fmt, count=1500))
    parts = [abs(a / b) % 1 for a, b in pairs if abs(a / b) > 2**600]
    assert len(sides_reached(parts, IEEE[fmt][1] - 20)) == 4


def test_most_integers_do_not_convert_exactly():
    parts = [part_of_a_place("binary64", Fraction(a)) for (a,) in cases("convert", "uint64", "binary64") if a]
    assert sum(map(bool, parts)) > len(parts) // 2
    assert {HALF + Fraction(1, 1 << place) for place in range(2, 12)} <= set(parts)


@pytest.mark.parametrize(
    ("fmt", "scale", "bits"), [("q32.32", 1 << 32, 40), ("q64.64", 1 << 64, 80), ("decfixed64.9", 10**9, 40)]
)
def test_fixed_point_roots_come_close_to_a_tie(fmt, scale, bits):
    parts = [EXACT["sqrt"](Fraction(count * scale)) % 1 for (count,) in cases("sqrt", fmt, count=1000)]
    assert sum(abs(part - HALF) < Fraction(1, 1 << bits) for part in parts) > 10


def test_short_decimals_come_close_to_a_tie():
    texts = [text.lower() for (text,) in cases("parse", "binary64", count=1500)]
    short = [text for text in texts if len(text.partition("e")[0].replace(".", "").strip("+-0")) <= 19]
    assert len(sides_reached([part_of_a_place("binary64", Fraction(text)) for text in short], 45)) == 4


def test_printed_numbers_come_close_to_a_tie_in_their_last_place():
    printed = [
        (abs(value_of("binary64", bits)), count)
        for bits, count in cases("print-places", "binary64", count=1000)
    ]
    assert len(sides_reached([x * 10**count % 1 for x, count in printed if x * 10**count > 10**15], 20)) == 4


def test_without_an_exponent_limit_results_are_still_solved_for():
    fmt = Definitions().format("p70")
    significands = [[bits % (1 << 69) | 1 << 69 for bits in case] for case in cases("div", "p70", count=500)]
    parts = [part_of_a_place("binary128", Fraction(a, b)) for a, b in significands]
    assert sum(0 < min(part, 1 - part) < 2**-4 for part in parts) > 100
    fields = [
        bits >> 69 & (1 << fmt.exponent_bits) - 1 for case in cases("div", "p70", count=500) for bits in case
    ]
    assert sum(abs(field - fmt.bias) >= 340 for field in fields) < len(fields) // 4


@pytest.mark.parametrize(
    "fmt",
    [
        *(
            "binary3",
            "float8_e8m0fnu",
            "float4_e2m1fn",
            "float8_e4m3fnuz",
            "binary8p3ue",
            "ieee-e2m40",
            "x87",
        ),
        *(
            "uint8",
            "uq8.8",
            "q1.31",
            "int64",
            "uint64",
            "int128",
            "decfixed64.2",
            "decfixed64.18",
            "p70",
            "p2",
        ),
    ],
)
def test_every_operand_fits_its_format(fmt):
    ops = ("add", "mul", "div", "sqrt", "fma", "remainder", "round-to-integral", "scaleb", "lt")
    ops += ("parse", "parse-hex", "print-shortest", "print-digits", "print-places")
    checks = [check_of(op, fmt) for op in ops]
    checks += [
        check_of("convert", *pair)
        for other in ("binary32", "decfixed64.2")
        for pair in ((fmt, other), (other, fmt))
    ]
    for check in (each for each in checks if each.operation.accepts(each.context.format)):
        columns = Generator(check, 1).sample(0, 150 if check.operation.is_text else 600)
        for operand_format, column in zip(check.operand_formats, columns, strict=True):
            if operand_format:
                assert max(to_operands(column)) < 1 << operand_format.bits, check

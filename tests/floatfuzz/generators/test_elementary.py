"""The cases of an elementary function reach the places that matter, and keep to a domain."""

import itertools
import math
import struct
import zlib
from collections import Counter
from fractions import Fraction

import mpmath
import pytest

from floatfuzz.core.batch import to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.config import RunOptions
from floatfuzz.generators import FIRST_CASES
from floatfuzz.generators.elementary.range_reduction import closest_significands
from floatfuzz.generators.generator import Generator
from floatfuzz.search.operand_filter import Exclusions
from floatfuzz.search.plan_bounds import with_domain
from floatoracle import Context
from floatoracle.operations import OPERATIONS
from support import as_fraction


def check_of(op, fmt, domain=None):
    return with_domain(Check("t", OPERATIONS[op], Context.of(fmt)), RunOptions(domain=domain))


def cases(check, start, stop, *engines):
    return list(zip(*map(to_operands, Generator(check, 1, *engines).sample(start, stop)), strict=True))


def landmarks(op, count):
    found = cases(check_of(op, "binary64"), 0, count, ["boundaries"])
    return {struct.unpack(f"<{len(case)}d", struct.pack(f"<{len(case)}Q", *case)) for case in found}


@pytest.mark.parametrize(
    ("op", "number"),
    [
        ("exp", "0x1.62e42fefa39fp+9"),  # the first to overflow: fdlibm's threshold, and one more
        ("exp", "-0x1.74910d52d3052p+9"),  # the first to give zero
        ("sinh", "-0x1.633ce8fb9f87ep+9"),
        ("tgamma", "0x1.573fae561f648p+7"),
        ("lgamma", "-0x1.3a7fc9600f86dp+1"),  # just past its zero at -2.457...
        ("asin", "0x1.0000000000001p+0"),
        ("log1p", "-0x1p+0"),
        ("log10", "0x1.f4p+9"),
    ],
)
def test_thresholds_zeros_and_exact_cases_come_early(op, number):
    assert (float.fromhex(number),) in landmarks(op, 2500)


@pytest.mark.parametrize(("op", "checksum"), [("log", 0x371BAEC2), ("pow", 0x3C553061)])
def test_the_cases_stay_those_that_stored_findings_rest_on(op, checksum):
    """The diagnostic sample is made of them, and it decides how mismatches are divided into findings."""
    columns = Generator(check_of(op, "binary64"), 1, ["boundaries"]).sample(0, 500)
    assert zlib.crc32(b"".join(column.tobytes() for column in columns)) == checksum


def test_the_closest_double_to_a_multiple_of_half_pi_is_tried():
    assert 6381956970095103 * 2.0**797 in {abs(x) for (x,) in landmarks("cos", 21000)}


@pytest.mark.parametrize("top", [0, 1, 5, 8, 9, 23, 77, 500])
def test_the_closest_angle_of_a_binade_is_the_one_that_trying_all_finds(top):
    with mpmath.workprec(700):
        turns = {m: mpmath.ldexp(m, top - 7) / mpmath.pi for m in range(256, 512)}
        assert min(turns, key=lambda m: abs(turns[m] - mpmath.nint(turns[m]))) in closest_significands(9, top)


def test_powers_are_exact_or_at_a_threshold_or_special():
    pairs = landmarks("pow", 6000)
    sizes = [y * math.log2(x) for x, y in pairs if 0.99 < x < 1.01 and math.isfinite(y)]
    assert sum(abs(size - 1024) < 1e-9 for size in sizes) > 20
    exact = [(x, y) for x, y in pairs if 3 <= x < 1e6 and y in range(3, 9) and Fraction(x) ** int(y) == x**y]
    assert len(exact) > 20
    assert any(x == -math.inf and y % 2 == 1 for x, y in pairs)


@pytest.mark.parametrize("start", [0, FIRST_CASES - 100])
@pytest.mark.parametrize("names", [("sin", "binary32"), ("pow", "x87"), ("atan2", "binary64", "-1..0.5")])
def test_cases_do_not_depend_on_the_cuts(names, start):
    check, cuts = check_of(*names), [start + cut for cut in (0, 1, 65, 101, 300)]
    pieces = [case for low, high in itertools.pairwise(cuts) for case in cases(check, low, high)]
    assert Counter(pieces) == Counter(cases(check, cuts[0], cuts[-1]))


@pytest.mark.parametrize("fmt", ["binary3", "float4_e2m1fn", "float8_e8m0fnu", "binary8p4ue", "p2", "p200"])
def test_any_format_has_cases_that_the_oracle_can_answer(fmt):
    for op in ("exp", "sin", "lgamma", "pow", "hypot", "atan2"):
        check = check_of(op, fmt)
        assert len(Exclusions(check)(Generator(check, 1).sample(0, 100))[0]) > 60


@pytest.mark.parametrize(
    ("op", "fmt", "low", "high"),
    [
        ("exp", "binary32", "-1", "1"),
        ("pow", "binary64", "100", "100.001"),
        ("log", "binary128", "-3", "-0.1"),
        ("sin", "bfloat16", "0", "10"),
        ("mul", "q8.8", "-2.5", "7"),
    ],
)
def test_every_case_is_in_the_domain_and_they_spread_over_it(op, fmt, low, high):
    check, low, high = check_of(op, fmt, f"{low}..{high}"), Fraction(low), Fraction(high)
    found = [bits for case in cases(check, 0, 1500) for bits in case]
    numbers = [as_fraction(check.context.format, bits) for bits in found]
    assert low <= min(numbers) <= max(numbers) <= high
    assert {min(int(8 * (x - low) / (high - low)), 7) for x in numbers} == set(range(8))


def test_a_domain_is_enumerated_once_over_with_both_zeros():
    check = check_of("hypot", "float8_e4m3", "-0.01..0.01,1..2")
    found = list(zip(*map(to_operands, Generator(check, 1).enumerate(0, check.space)), strict=True))
    tiny = [bits for bits in range(256) if abs(as_fraction(check.context.format, bits)) <= 0.01]
    assert sorted(found) == sorted(itertools.product(tiny, range(0x38, 0x41)))
